# shellcheck shell=bash
# Bash completion for bugge. The commands, flags and choices come from the program's help.
_bugge() {
    local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} help words
    local previous=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash splits --flag=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if ((COMP_CWORD == 1)); then
        words="--help --version $("$program" --help 2>/dev/null |
            sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\).*/\1/p')"
    else
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -z 's/|\n */|/g')
        if [[ $word == -* ]]; then
            words=$(sed -nE '/^Options:/,$s/^  (-., | {4})(--[a-z-]+).*/\2/p' <<<"$help")
        elif [[ $previous =~ ^--[a-z-]+$ ]]; then
            words=$(sed -nE "s/^ {6}$previous ([^ ]+).*/\1/p" <<<"$help")
        elif ((COMP_CWORD == 2)); then
            words=$(sed -n '1s/^Usage: [^ ]* [^ ]* \([^ ]*\).*/\1/p' <<<"$help")
        fi
    fi
    # Capitals stand for a number or a path. With no reply, bash offers files.
    words=$(tr '|, ' '\n' <<<"${words-}" | grep -v '[A-Z]')
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _bugge bugge
