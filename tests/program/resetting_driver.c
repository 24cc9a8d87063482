// Preloaded, this has the driver report one reset whenever a file called `reset` appears.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

enum { NO_ERROR = 0, UNKNOWN_CONTEXT_RESET = 0x8255 };

static void *(*real_lookup)(const char *name);

static unsigned reset_status(void) { return unlink("reset") == 0 ? UNKNOWN_CONTEXT_RESET : NO_ERROR; }

static void *lookup(const char *name) {
    return strcmp(name, "glGetGraphicsResetStatusARB") == 0 ? (void *)reset_status : real_lookup(name);
}

void *dlsym(void *library, const char *name) {
    void *(*real_dlsym)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    void *found = real_dlsym(library, name);
    if (!found || strcmp(name, "glXGetProcAddress") != 0) return found;
    real_lookup = found;
    return lookup;
}
