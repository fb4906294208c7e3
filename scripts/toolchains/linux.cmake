# Today's compiler and a static libstdc++ on top of an old glibc. scripts/prebuilds.js sets the environment.
set(triplet $ENV{TARGET_TRIPLET})
set(sysroot $ENV{TARGET_SYSROOT})

set(CMAKE_SYSTEM_NAME Linux)
string(REGEX REPLACE "-.*" "" CMAKE_SYSTEM_PROCESSOR ${triplet})
set(CMAKE_C_COMPILER ${triplet}-gcc)
set(CMAKE_CXX_COMPILER ${triplet}-g++)
set(CMAKE_SYSROOT ${sysroot})
add_compile_options(-include${CMAKE_CURRENT_LIST_DIR}/old-glibc.h)

# Debian's compilers look for their own glibc before the sysroot's, unless -B and -L put that first.
set(libraries ${sysroot}/usr/lib/${triplet})
set(link "-B${libraries} -L${libraries} -L${sysroot}/lib/${triplet} -pthread -static-libstdc++")
# Node has a libstdc++ of its own, with which ours must not mix.
string(APPEND link " -Wl,--exclude-libs,ALL -Wl,--gc-sections")
set(CMAKE_EXE_LINKER_FLAGS_INIT ${link})
set(CMAKE_SHARED_LINKER_FLAGS_INIT ${link})
set(CMAKE_MODULE_LINKER_FLAGS_INIT ${link})
