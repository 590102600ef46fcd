foreach(name mistakes records)
    limber_add_format_test(graph_${name} SOURCES ${name}.c LIBRARIES runtime_furnished)
endforeach()
