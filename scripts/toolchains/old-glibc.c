// A recent libstdc++ reads this flag, which glibc has had only since 2.32. Zero is always safe: there may be threads.
__attribute__((visibility("hidden"))) char __libc_single_threaded = 0;
