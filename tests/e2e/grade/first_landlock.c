/* Preloaded, this makes the kernel seem to have only the first version of Landlock. Rules that are
   made for that version then work as they would on it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>

enum { CREATE_RULESET = 444, ASK_FOR_VERSION = 1 };

long syscall(long number, ...) {
    long (*real)(long, ...) = dlsym(RTLD_NEXT, "syscall");
    long a[6];
    va_list arguments;
    va_start(arguments, number);
    for (int i = 0; i < 6; i++) a[i] = va_arg(arguments, long);
    va_end(arguments);
    if (number == CREATE_RULESET && (int)a[2] == ASK_FOR_VERSION) return 1;
    return real(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
