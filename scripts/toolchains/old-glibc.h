// Comes before every source of a Linux prebuild, so that the binary asks for nothing newer than glibc 2.28.

// A recent libstdc++ reads this flag, which glibc has had only since 2.32. Zero is always safe: there may be threads.
extern "C" {
__attribute__((weak, visibility("hidden"))) char __libc_single_threaded = 0;
}

// glibc 2.29 gave these functions new versions. Take the first ones.
#ifdef __x86_64__
#define COLEMAN_FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5");
#else
#define COLEMAN_FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.17");
#endif
COLEMAN_FIRST_VERSION(exp)
COLEMAN_FIRST_VERSION(exp2)
COLEMAN_FIRST_VERSION(log)
COLEMAN_FIRST_VERSION(log2)
COLEMAN_FIRST_VERSION(pow)
