limber_add_test(studio_orbit SOURCES test_orbit.c LIBRARIES limber_studio_common)
limber_add_test(studio_export_names SOURCES test_export_names.c LIBRARIES limber_studio_common)
limber_add_test(studio_viewer SOURCES test_viewer.c LIBRARIES limber_studio_viewer)
foreach(topic edits random_edits picking script_files timeline values)
    limber_add_test(editor_${topic} SOURCES test_${topic}.c edits.c LIBRARIES limber_editor_logic)
endforeach()

find_program(XVFB Xvfb)
find_program(XDOTOOL xdotool)
find_program(FFMPEG ffmpeg)
if(NOT (XVFB AND XDOTOOL AND FFMPEG))
    limber_leave_out("the test of the studio" "Xvfb, xdotool and ffmpeg")
    return()
endif()
add_test(NAME studio COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/view-character $<TARGET_FILE:limber_cli>)
add_test(NAME studio_graph COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/view-graph $<TARGET_FILE:limber_cli>)
# GTK and the OpenGL driver keep memory until exit.
set_tests_properties(studio studio_graph PROPERTIES
    TIMEOUT 600 LABELS studio ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)

add_test(NAME editor COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/edit-movie $<TARGET_FILE:limber_cli>)
add_test(NAME editor_cutting COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cut-movie $<TARGET_FILE:limber_cli>)
set_tests_properties(editor editor_cutting PROPERTIES
    TIMEOUT 600 LABELS studio ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
