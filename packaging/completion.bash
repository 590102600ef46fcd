# Bash completion for limber. The commands and their options come from the program's own --help.
# shellcheck shell=bash

# Offers those of the lines on standard input that start with the word.
_limber_offer() {
    local line
    while IFS= read -r line; do
        [[ $line != "$1"* ]] || COMPREPLY+=("$line")
    done
}

# With nothing offered, readline completes the names of files itself, and quotes them.
_limber_files() {
    compopt -o default
    if [[ $1 && mannequin == "$1"* ]]; then
        compopt -o filenames
        _limber_offer "$1" < <(echo mannequin && compgen -f -- "$1")
    fi
}

_limber() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 options row
    local choice='^  [^ ]+ [A-Z]+ +([a-z-]+) or ([a-z-]+),'
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _limber_offer "$word" < <("$program" --help 2>/dev/null |
            sed -n '/^Usage:/,/^$/s/^  limber \([a-z-]\{1,\}\).*/\1/p' && echo --help)
        return
    fi
    if [[ " ${COMP_WORDS[*]:2:COMP_CWORD-2} " == *" -- "* ]]; then
        _limber_files "$word"
        return
    fi

    # Bash splits --option=value into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    options=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n '/^Options:/,/^$/{/^  -/p;}')
    while IFS= read -r row; do
        [[ $row == "  ${previous/#--output/-o} "[A-Z]* ]] || continue
        if [[ $row == *" FILE "* ]]; then
            compopt -o default
        elif [[ $row == *" FOLDER "* ]]; then
            compopt -o dirnames
        elif [[ $row =~ $choice ]]; then
            _limber_offer "$word" < <(printf '%s\n' "${BASH_REMATCH[@]:1}")
        fi
        return
    done <<<"$options"

    if [[ $word == -* ]]; then
        _limber_offer "$word" < <(awk '{ print $1 } END { print "--help" }' <<<"$options")
    else
        _limber_files "$word"
    fi
}

complete -F _limber limber
