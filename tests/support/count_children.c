/* A process that ends with _exit(), as the one that runs Assimp does, writes no coverage counts.
 * In a coverage build the linker sends its call here first. */

/* NOLINTBEGIN: the linker and gcov choose these names. */
void __gcov_dump(void);
_Noreturn void __real__exit(int status);
_Noreturn void __wrap__exit(int status);

void __wrap__exit(int status) {
    __gcov_dump();
    __real__exit(status);
}
/* NOLINTEND */
