# Fuzzers for the readers, apart from the main build because they need Clang:
#   CXX=clang++ cmake -S tests/fuzz -B build-fuzz && cmake --build build-fuzz
#   mkdir build-fuzz/corpus && build-fuzz/fuzz_record -max_total_time=60 build-fuzz/corpus tests/fuzz/seeds/record
cmake_minimum_required(VERSION 3.22)
project(TalusFuzz LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/../..)
set(sanitizers address,undefined)
add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link,${sanitizers} -fno-sanitize-recover=all)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=fuzzer,${sanitizers})

find_package(date REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET uchardet)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/src/formats/*.cpp)
file(GLOB geometry CONFIGURE_DEPENDS ${root}/src/geometry/*.cpp)
add_library(readers STATIC ${sources} ${root}/src/base/error.cpp ${root}/src/base/units.cpp ${geometry})
target_include_directories(readers PUBLIC ${root}/include ${root}/src)
target_link_libraries(readers PRIVATE date::date fmt::fmt Iconv::Iconv PkgConfig::UCHARDET udunits2 Eigen3::Eigen)

foreach(reader abaqus fractures gmsh outline raster record stl)
  add_executable(fuzz_${reader} readers.cpp)
  target_compile_definitions(fuzz_${reader} PRIVATE FUZZED=fuzz_${reader})
  target_link_libraries(fuzz_${reader} PRIVATE readers)
endforeach()
