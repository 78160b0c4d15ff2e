find_package(Iconv REQUIRED)
find_package(date REQUIRED)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET GLOBAL uchardet)

talus_layer(formats PkgConfig::UCHARDET ${CMAKE_DL_LIBS})
target_link_libraries(talus_formats PRIVATE date::date Iconv::Iconv)
target_link_libraries(talus PRIVATE ${Iconv_LIBRARIES})
