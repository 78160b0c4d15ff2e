option(TALUS_GDAL "Read GeoTIFF, DXF, shapefile and GeoJSON with GDAL, if it is found" ON)

find_package(Iconv REQUIRED)
find_package(date REQUIRED)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET GLOBAL uchardet)

talus_layer(formats PkgConfig::UCHARDET ${CMAKE_DL_LIBS})
# These two imported targets are known only in this folder, so libtalus cannot name them.
target_link_libraries(talus_formats PRIVATE date::date Iconv::Iconv)
target_link_libraries(talus PRIVATE ${Iconv_LIBRARIES})

if(TALUS_GDAL)
  find_package(GDAL 3.2)
endif()
if(TALUS_GDAL AND GDAL_FOUND)
  # GDAL is loaded on demand, never linked: it would slow the start of every rank, and bring serial HDF5 along.
  file(REAL_PATH ${GDAL_LIBRARY} gdal_file)
  # The name that ends in the ABI's number outlives both updates and the development package.
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" gdal_file ${gdal_file})
  target_include_directories(talus_formats SYSTEM PRIVATE ${GDAL_INCLUDE_DIRS})
  target_compile_definitions(talus_formats PRIVATE TALUS_GDAL_LIBRARY="${gdal_file}")
else()
  message(STATUS "Without GDAL, Talus will not read GeoTIFF, DXF, shapefile or GeoJSON")
endif()
