limber_add_test(base_text SOURCES test_text.c)
limber_add_test(base_maths SOURCES test_maths.c)
