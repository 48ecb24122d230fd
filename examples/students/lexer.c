/* A lexer for c0-ext: source on stdin, tokens on stdout, in JSON.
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

/* A string that grows. */
typedef struct {
    char *text;
    size_t length, capacity;
} Buffer;

static int line = 1;
static int next;      /* The first character that is in no token yet, or EOF. */
static Buffer lexeme; /* The token so far. */
static Buffer output; /* Held back, since a stage that fails writes nothing. */

static void append(Buffer *buffer, int character) {
    if (buffer->length + 2 > buffer->capacity) {
        buffer->capacity = 2 * buffer->capacity + 2;
        buffer->text = realloc(buffer->text, buffer->capacity);
        if (!buffer->text) {
            perror("lexer");
            exit(2);
        }
    }
    buffer->text[buffer->length++] = (char)character;
    buffer->text[buffer->length] = '\0';
}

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
    append(&lexeme, next);
    skip();
}

static bool next_is_in(const char *characters) {
    return next > 0 && strchr(characters, next);
}

/* The entry of `list` that the token spells, if any. */
static const char *find(const char *const *list) {
    for (; *list; list++)
        if (strcmp(*list, lexeme.text) == 0) break;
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
    if (lexeme.text[0] == '0' && lexeme.length > 1) reject("an integer cannot start with 0");
    if (lexeme.text[0] == '0' && next_is_in("xX")) reject("integers are decimal");
    if (strtoull(lexeme.text, NULL, 10) > LARGEST_INTEGER) reject("this integer is too large");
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
    if (lexeme.text[0] == '/' && next_is_in("/*")) reject("there are no comments");
    const char *kind = find(punctuators);
    if (!kind) reject("no token starts with this character");
    return kind;
}

static const char *token(void) {
    lexeme.length = 0;
    if (isalpha(next) || next == '_') return word();
    if (isdigit(next)) return integer();
    if (next == '\'') return character();
    if (next == '"') return string();
    return punctuator();
}

static void emit(const char *text) {
    while (*text) append(&output, *text++);
}

static void emit_token(const char *kind) {
    char start[96];
    snprintf(start, sizeof start,
             "\n{\"span\": {\"line\": %d}, \"kind\": \"%s\", \"text\": \"", line, kind);
    emit(start);
    for (const char *each = lexeme.text; *each; each++) {
        if (*each == '"' || *each == '\\') emit("\\");
        append(&output, *each);
    }
    emit("\"}");
}

int main(void) {
    next = getchar();
    emit("{\"tokens\": [");
    for (const char *separator = "";; separator = ",") {
        while (isspace(next)) skip();
        if (next == EOF) break;
        emit(separator);
        emit_token(token());
    }
    printf("%s\n]}\n", output.text);
    return 0;
}
