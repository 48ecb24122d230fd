/* A lexer for c0-ext: source on stdin, one `LINE:COLUMN KIND TEXT` line per token on stdout.
 *
 * The first character of a token decides its class, and the token is then as long as it can be.
 * See docs/artifacts/tokens.md and docs/languages/c0-ext.md. */

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One more than the largest int, so that -2147483648 can be written. */
#define LARGEST_INTEGER 2147483648ULL

static const char *const keywords[] = {
    "const", "int", "char", "void", "main", "if", "while",
    "switch", "case", "default", "scanf", "printf", "return", NULL,
};

static const char *const punctuators[] = {
    "<=", ">=", "==", "!=", "<", ">", "=", "+", "-", "*", "/",
    ";", ",", ":", "(", ")", "[", "]", "{", "}", NULL,
};

static int line = 1, column = 1;
static int next; /* The first character that is in no token yet, or EOF. */

static char *text; /* The token so far. */
static size_t length, capacity;

static void reject(const char *message) {
    fprintf(stderr, "line %d: %s\n", line, message);
    exit(1);
}

static void skip(void) {
    column++;
    if (next == '\n') {
        line++;
        column = 1;
    }
    next = getchar();
}

/* Moves the next character into the token. */
static void take(void) {
    if (length + 2 > capacity) {
        capacity = 2 * capacity + 2;
        text = realloc(text, capacity);
        if (!text) {
            perror("lexer");
            exit(2);
        }
    }
    text[length++] = (char)next;
    text[length] = '\0';
    skip();
}

static bool next_is_in(const char *characters) {
    return next > 0 && strchr(characters, next);
}

/* The entry of `list` that the token spells, if any. */
static const char *find(const char *const *list) {
    for (; *list; list++)
        if (strcmp(*list, text) == 0) break;
    return *list;
}

/* Each of these takes one token, and returns its kind. */

static const char *word(void) {
    while (isalnum(next) || next == '_') take();
    const char *keyword = find(keywords);
    return keyword ? keyword : "ident";
}

static const char *integer(void) {
    while (isdigit(next)) take();
    if (text[0] == '0' && length > 1) reject("an integer cannot start with 0");
    if (text[0] == '0' && next_is_in("xX")) reject("integers are decimal");
    if (strtoull(text, NULL, 10) > LARGEST_INTEGER) reject("this integer is too large");
    return "integer";
}

static const char *character(void) {
    take();
    if (!isalnum(next) && !next_is_in("_+-*/")) reject("expected a letter, a digit or _ + - * /");
    take();
    if (next != '\'') reject("this character literal is not closed");
    take();
    return "character";
}

/* There are no escapes: a backslash is a backslash. */
static const char *string(void) {
    take();
    while (next != '"') {
        if (next == '\n' || next == EOF) reject("this string is not closed");
        if (!isprint(next)) reject("a string holds only printable ASCII");
        take();
    }
    take();
    return "string";
}

static const char *punctuator(void) {
    bool may_be_long = next_is_in("<>=!");
    take();
    if (may_be_long && next == '=') take();
    if (text[0] == '/' && next_is_in("/*")) reject("there are no comments");
    const char *kind = find(punctuators);
    if (!kind) reject("no token starts with this character");
    return kind;
}

static const char *token(void) {
    length = 0;
    if (isalpha(next) || next == '_') return word();
    if (isdigit(next)) return integer();
    if (next == '\'') return character();
    if (next == '"') return string();
    return punctuator();
}

int main(void) {
    next = getchar();
    for (;;) {
        while (isspace(next)) skip();
        if (next == EOF) return 0;
        int first_column = column;
        const char *kind = token();
        printf("%d:%d %s %s\n", line, first_column, kind, text);
    }
}
