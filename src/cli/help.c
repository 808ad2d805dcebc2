/* Help texts. The manual page and the bash completion are made from their layout. */
#include "cli/frame.h"

#include <ctype.h>
#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 28 };

/* Continues a line that has reached `column`, wrapping the text in the right-hand column. */
static void print_wrapped(const char *text, int column) {
    if (column > HELP_COLUMN - 2) {
        putchar('\n');
        column = 0;
    }
    column += printf("%*s", HELP_COLUMN - 1 - column, "");
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length > WIDTH) {
            column = printf("\n%*s", HELP_COLUMN - 1, "") - 1;
        }
        column += printf(" %.*s", length, text);
        text += length + (text[length] == ' ');
    }
    putchar('\n');
}

/* Likewise for a flag's value. A line that ends in '|' is continued. Returns the new column. */
static int print_value(const char *value, int column) {
    int margin = column += printf(" ");
    while (*value) {
        int length = (int)strcspn(value, "|");
        length += value[length] == '|';
        if (column + length > WIDTH) {
            column = printf("\n%*s", margin, "") - 1;
        }
        column += printf("%.*s", length, value);
        value += length;
    }
    return column;
}

static void print_flag(const bugge_option_info *flag) {
    char letter = arguments_letter(flag->name);
    int column = letter ? printf("  -%c, ", letter) : printf("      ");
    column += printf("--%s", flag->name);
    if (flag->value) {
        column = print_value(flag->value, column);
    }
    char text[512];
    if (flag->value && flag->fallback) {
        snprintf(text, sizeof text, "%s (default: %s)", flag->help, flag->fallback);
    } else {
        snprintf(text, sizeof text, "%s", flag->help);
    }
    print_wrapped(text, column);
}

void help_program(const cli_command *const *commands, size_t count) {
    puts("Usage: bugge COMMAND [ARGUMENTS] [OPTIONS]\n\n"
         "Learn a vertex-replacement grammar from a graph, and put it to use.\n\n"
         "Commands:");
    for (size_t i = 0; i < count; i++) {
        int column = printf("  %s %s", commands[i]->name, commands[i]->operands);
        print_wrapped(commands[i]->summary, column);
    }
    puts("\n'bugge COMMAND --help' lists a command's options, and 'bugge --version' shows\n"
         "the version. A file named - is standard input or output. The exit status is 0\n"
         "for success, 1 for bad data or a failed operation, 2 for bad usage, and 3 when a\n"
         "limit or a signal ended the work early with a valid result.");
}

void help_command(const cli_command *command) {
    bugge_option_info flags[MAX_FLAGS];
    size_t count = arguments_flags(command, flags);
    printf("Usage: bugge %s %s", command->name, command->operands);
    if (command->traits & CLI_NEEDS_OUTPUT) {
        printf(" -o %s", flags[0].value);
    }
    printf(" [OPTIONS]\n\n%c%s.\n\n", toupper(command->summary[0]), command->summary + 1);
    const char *details = command->details;
    if (details) {
        printf("%s%s\n", details, details[strlen(details) - 1] == '\n' ? "" : "\n");
    }
    puts("Options:");
    for (size_t i = 0; i < count; i++) {
        print_flag(&flags[i]);
    }
}
