cmake_minimum_required(VERSION 3.22)
project(Talus VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Coupled geomechanics on the numerical manifold method")

option(TALUS_TESTS "Build the tests" OFF)
option(TALUS_WERROR "Treat compiler warnings in the source as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
                                  ${CCACHE_PROGRAM})
endif()

include(Dependencies)
include(Layers)

# Shared, so that laws and conditions that only register themselves are not dropped by the linker.
add_library(talus SHARED)
target_include_directories(talus PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(talus PUBLIC cxx_std_20)

set(parallel PkgConfig::PETSC MPI::MPI_CXX)
talus_layer(base ${parallel} UDUNITS::UDUNITS)
talus_layer(geometry Eigen3::Eigen Boost::headers)
add_subdirectory(src/formats)
talus_layer(material)
talus_layer(model tomlplusplus::tomlplusplus PkgConfig::MUPARSER)
talus_layer(cover ${parallel} METIS::METIS)
talus_layer(space ${parallel} Eigen3::Eigen)
talus_layer(physics ${parallel})
talus_layer(boundary ${parallel} Eigen3::Eigen)
talus_layer(solver ${parallel} Eigen3::Eigen)
talus_layer(output ${parallel} HDF5::HDF5 nlohmann_json::nlohmann_json)
talus_layer(analysis ${parallel} HDF5::HDF5 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
set_source_files_properties(src/base/version.cpp PROPERTIES COMPILE_DEFINITIONS TALUS_VERSION="${PROJECT_VERSION}")
add_subdirectory(apps)
include(Install)

if(TALUS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
