# talus_embed(TARGET NAME FILE...) compiles text files, joined in order, into TARGET as the std::string_view
# talus::embedded::NAME. The build runs this same file as a script to write the source.

if(CMAKE_SCRIPT_MODE_FILE)
  set(text "")
  foreach(file IN LISTS FILES)
    file(READ ${file} part)
    string(APPEND text "${part}")
  endforeach()
  file(WRITE ${OUTPUT}
       "#include <string_view>\n\n"
       "namespace talus::embedded {\n"
       "using namespace std::string_view_literals;\n"
       "extern const std::string_view ${NAME} = R\"talus_embedded(${text})talus_embedded\"sv;\n"
       "}\n")
  return()
endif()

function(talus_embed target name)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.cpp)
  add_custom_command(OUTPUT ${source}
                     COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DOUTPUT=${source} "-DFILES=${ARGN}"
                             -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
                     DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
                     COMMENT "Embedding ${name}"
                     VERBATIM)
  target_sources(${target} PRIVATE ${source})
endfunction()
