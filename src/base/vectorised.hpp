#pragma once

// Compiles a hot function for several instruction sets, of which the best is picked when the program starts.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__)
#define TALUS_VECTORISED __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define TALUS_VECTORISED
#endif
