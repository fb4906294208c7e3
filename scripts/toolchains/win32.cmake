# MinGW-w64 with its runtime linked in, so that the addon needs no DLL. scripts/prebuilds.js sets the environment.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER $ENV{TARGET_TRIPLET}-gcc-posix)
set(CMAKE_CXX_COMPILER $ENV{TARGET_TRIPLET}-g++-posix)

add_link_options(-static -Wl,--no-insert-timestamp)
link_libraries($ENV{TARGET_NODE_LIBRARY})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/Release)
