/* A lexer for @LANG@: source on stdin, one `LINE KIND TEXT` line per token on stdout.
 *
 * It knows the simplest tokens, and each TODO marks what is left.
 * See docs/artifacts/tokens.md and @PAGE@. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char keywords[] =
    "@KEYWORDS@";
static const char punctuators[] = "@PUNCTUATORS@";

static int line = 1;
static int next; /* The first character that is in no token yet, or EOF. */

static char text[1 << 16]; /* The token so far. */
static size_t length;

/* An invalid program: name the line on stderr, and exit with status 1. */
static void reject(const char *message) {
    fprintf(stderr, "line %d: %s\n", line, message);
    exit(1);
}

static void skip(void) {
    if (next == '\n') line++;
    next = getchar();
}

/* Moves the next character into the token. */
static void take(void) {
    if (length + 1 == sizeof text) reject("this token is too long");
    text[length++] = (char)next;
    text[length] = '\0';
    skip();
}

/* Whether the token is one of the words of `list`. */
static int is_in(const char *list) {
    while (*list) {
        size_t word = strcspn(list, " ");
        if (word == length && memcmp(list, text, length) == 0) return 1;
        list += word + strspn(list + word, " ");
    }
    return 0;
}

/* Takes one token, and returns its kind. A keyword or a punctuator needs none. */
static const char *token(void) {
    length = 0;
    if (isalpha(next)) {
        /* TODO: underscores, if the language has them. */
        while (isalnum(next)) take();
        return is_in(keywords) ? "" : "ident";
    }
    if (isdigit(next)) {
        /* TODO: reject the integers that are not allowed. */
        while (isdigit(next)) take();
        return "integer";
    }
    // only: strings
    if (next == '"') {
        do take();
        while (next != '"' && isprint(next));
        if (next != '"') reject("expected the end of the string");
        take();
        return "string";
    }
    // end
    /* TODO: the other literals. */
    take();
    /* TODO: `<=` is one token. */
    if (!is_in(punctuators)) reject("no rule of this lexer takes this character");
    return "";
}

int main(void) {
    next = getchar();
    for (;;) {
        /* TODO: comments, if the language has them. */
        while (isspace(next)) skip();
        if (next == EOF) return 0;
        const char *kind = token();
        printf("%d %s %s\n", line, kind, text);
    }
}
