/* A student's lexer for check-windows. It behaves as the file settings\role.txt says. */
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

enum { MISUSED = 3, MEBIBYTE = 1 << 20 };

/* Shows that it is alive, for a minute at most. */
static int beat(void) {
    for (int count = 0; count < 1200; count++) {
        FILE *file = fopen(getenv("HEARTBEAT"), "a");
        fputc('.', file);
        fclose(file);
        Sleep(50);
    }
    return 0;
}

/* Prints what it was given. */
static int echo(FILE *input, FILE *output) {
    _setmode(_fileno(input), _O_BINARY);
    _setmode(_fileno(output), _O_BINARY);
    fprintf(output, "[%s]\n", getenv("C0_LANG"));
    for (int byte; (byte = fgetc(input)) != EOF;) fputc(byte, output);
    return 0;
}

int main(int count, char **arguments) {
    if (count == 2 && !strcmp(arguments[1], "beat")) return beat();
    if (count != 2 || strcmp(arguments[1], "two words")) return MISUSED;
    char role[16];
    FILE *settings = fopen("settings\\role.txt", "r");
    if (!settings || fscanf(settings, "%15s", role) != 1) return MISUSED;

    if (!strcmp(role, "echo")) {
        FILE *course_input = fopen("testfile.txt", "r");
        return course_input ? echo(course_input, fopen("output.txt", "w")) : echo(stdin, stdout);
    } else if (!strcmp(role, "hang")) {
        return (int)_spawnl(_P_WAIT, _pgmptr, "stage", "beat", NULL);
    } else if (!strcmp(role, "crash")) {
        *(volatile int *)NULL = 0;
    } else if (!strcmp(role, "hog")) {
        volatile char *block = malloc(300 * MEBIBYTE);
        for (int at = 0; at < 300 * MEBIBYTE; at += 4096) block[at] = 1;
    } else if (!strcmp(role, "flood")) {
        static char zeros[2 * MEBIBYTE];
        fwrite(zeros, 1, sizeof zeros, fopen("log", "wb"));
    } else if (!strcmp(role, "tidy")) {
        /* No run may find what another has left. */
        if (!_access("settings\\left", 0) || _access("target\\deep\\large", 0)) return MISUSED;
        fclose(fopen("settings\\left", "w"));
    }
    int status = (int)_spawnlp(_P_WAIT, "c0lex", "c0lex", NULL);
    return strcmp(role, "negative") ? status : -1;
}
