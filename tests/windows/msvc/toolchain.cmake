# Clang in Microsoft's mode, with Wine's headers and libraries standing in for Microsoft's SDK.
# The variable SDK of the environment is the folder that make-sdk filled.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER $ENV{SDK}/bin/clang-cl)
set(CMAKE_LINKER lld-link)
set(CMAKE_AR $ENV{SDK}/bin/llvm-lib)
set(CMAKE_RC_COMPILER llvm-rc)
set(CMAKE_MT llvm-mt)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
set(CMAKE_TRY_COMPILE_CONFIGURATION Release) # Wine has no debugging C library

set(sdk_link_flags "/libpath:$ENV{SDK}/lib /manifest:no winecrt0.lib ucrtbase.lib ntdll.lib missing.lib")
set(CMAKE_EXE_LINKER_FLAGS_INIT "${sdk_link_flags} /entry:mainCRTStartup")
set(CMAKE_SHARED_LINKER_FLAGS_INIT "${sdk_link_flags} /entry:DllMainCRTStartup")

set(CMAKE_FIND_ROOT_PATH $ENV{SDK})
set(CMAKE_PREFIX_PATH /)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
