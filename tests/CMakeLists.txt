find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
# The first Python on the path need not be the one that the system's SciPy is for.
find_program(TALUS_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${unit_sources})
target_include_directories(unit_tests PRIVATE ${PROJECT_SOURCE_DIR}/src unit)
target_link_libraries(unit_tests PRIVATE talus GTest::gmock rapidcheck fmt::fmt PkgConfig::PETSC MPI::MPI_CXX HDF5::HDF5
                                         nlohmann_json::nlohmann_json)
target_compile_options(unit_tests PRIVATE -O0)
target_precompile_headers(unit_tests PRIVATE ${talus_common_headers} <gmock/gmock.h> <rapidcheck.h> <petscsf.h>)

set(test_environment TALUS=$<TARGET_FILE:talus_command> PYTHONDONTWRITEBYTECODE=1 RC_PARAMS=seed=1
                     OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
                     OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1)

# talus_test(NAME [LONG] COMMAND ...). `make test` leaves the long ones to `make verify`.
function(talus_test name)
  cmake_parse_arguments(test "LONG" "" "COMMAND" ${ARGN})
  add_test(NAME ${name} COMMAND ${test_COMMAND})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 1800)
  if(test_LONG)
    set_tests_properties(${name} PROPERTIES LABELS long)
  endif()
endfunction()

talus_test(unit COMMAND unit_tests)
talus_test(unit.three_ranks COMMAND ${MPIEXEC_EXECUTABLE} -n 3 $<TARGET_FILE:unit_tests> --gtest_filter=*Ranks*)

file(GLOB scripts CONFIGURE_DEPENDS */test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE "test_" "" name ${name})
  talus_test(${name} COMMAND ${TALUS_PYTHON} ${script})
endforeach()

talus_test(paraview LONG COMMAND ${TALUS_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/command/long_paraview.py)

add_subdirectory(verification)
