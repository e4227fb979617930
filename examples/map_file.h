/* What say.c needs of the operating system. */
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <io.h>
#else
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

struct mapped {
    void *bytes;
    int32_t size;
};

/* Exits if it cannot. */
static inline struct mapped map_file(const char *path) {
    struct mapped whole = {NULL, 0};
    struct stat status;
    FILE *file = fopen(path, "rb");
    int failed = !file || fstat(fileno(file), &status);
    if (!failed && status.st_size > 0 && status.st_size <= INT32_MAX) {
        whole.size = (int32_t)status.st_size;
#ifdef _WIN32
        whole.bytes = malloc(whole.size);
        failed = !whole.bytes || !fread(whole.bytes, whole.size, 1, file);
        _setmode(0, _O_BINARY), _setmode(1, _O_BINARY); /* or Windows changes line ends */
#else
        whole.bytes = mmap(NULL, whole.size, PROT_READ, MAP_PRIVATE, fileno(file), 0);
        failed = whole.bytes == MAP_FAILED;
        if (S_ISDIR(status.st_mode)) errno = EISDIR;
#endif
    }
    if (failed) perror(path), exit(1);
    fclose(file);
    return whole;
}

/* The checksum has read every page. Those that speech needs will come back. */
static inline void drop_pages(struct mapped whole) {
#ifdef MADV_DONTNEED
    madvise(whole.bytes, whole.size, MADV_DONTNEED);
#endif
    (void)whole;
}

/* Whether it is a file that holds only these bytes, and is not open for appending. */
static inline int can_rewind(FILE *file, uint64_t size) {
    struct stat status;
#ifndef _WIN32
    if (fcntl(fileno(file), F_GETFL) & O_APPEND) return 0;
#endif
    if (fstat(fileno(file), &status)) return 0;
    return S_ISREG(status.st_mode) && (uint64_t)status.st_size == size;
}
