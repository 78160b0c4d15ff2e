# GCC 12 warns of overlaps that do not exist in std::string's operator+.
set(talus_warnings -Wall -Wextra -Wshadow $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> $<$<BOOL:${TALUS_WERROR}>:-Werror>)

# talus_layer(FOLDER [LIBRARY...]) compiles src/FOLDER into libtalus, as the object library talus_FOLDER.
function(talus_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${folder}/*.cpp)
  add_library(talus_${folder} OBJECT ${sources})
  target_include_directories(talus_${folder} PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(talus_${folder} PRIVATE fmt::fmt ${ARGN})
  target_compile_options(talus_${folder} PRIVATE ${talus_warnings} -fno-semantic-interposition -fno-math-errno
                                                 -fopenmp-simd)
  target_sources(talus PRIVATE $<TARGET_OBJECTS:talus_${folder}>)
  target_link_libraries(talus PRIVATE fmt::fmt ${ARGN})
endfunction()
