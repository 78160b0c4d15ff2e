# GCC 12 warns of overlaps and overflows that do not exist, in std::string and in fmt.
set(talus_warnings -Wall -Wextra -Wshadow "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-stringop-overflow>"
                   $<$<BOOL:${TALUS_WERROR}>:-Werror>)
set(talus_code_options -fno-semantic-interposition -fno-math-errno -fopenmp-simd)

# Parsing these takes most of a file's time to compile.
set(talus_common_headers <algorithm> <array> <bitset> <chrono> <cmath> <deque> <filesystem> <fstream> <functional> <map>
                         <memory> <numeric> <optional> <set> <span> <string> <unordered_map> <vector>)
# Without optimisation, a pragma of fmt outlasts a header that GCC 12 has precompiled, and breaks Eigen's prefetches.
if(NOT CMAKE_BUILD_TYPE STREQUAL Debug)
  list(APPEND talus_common_headers <fmt/format.h>)
endif()

# talus_layer(FOLDER [LIBRARY...]) compiles src/FOLDER into libtalus, as the object library talus_FOLDER.
function(talus_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${folder}/*.cpp)
  add_library(talus_${folder} OBJECT ${sources})
  target_include_directories(talus_${folder} PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(talus_${folder} PRIVATE fmt::fmt ${ARGN})
  target_compile_options(talus_${folder} PRIVATE ${talus_warnings} ${talus_code_options})
  target_precompile_headers(talus_${folder} PRIVATE ${talus_common_headers})
  if(MPI::MPI_CXX IN_LIST ARGN)
    target_precompile_headers(talus_${folder} PRIVATE <petscsf.h>)
  endif()
  if(folder MATCHES "formats|model|analysis|study")
    # Code that runs once gains nothing from the optimiser's slower passes.
    target_compile_options(talus_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  target_sources(talus PRIVATE $<TARGET_OBJECTS:talus_${folder}>)
  target_link_libraries(talus PRIVATE fmt::fmt ${ARGN})
endfunction()
