# shellcheck shell=bash
# Bash completion for lp586xctl. The program itself makes the offers, quoted, and asks the daemon for names.

_lp586xctl() {
    local offer wants_file=
    COMPREPLY=()
    while IFS= read -r offer; do
        if [[ $offer ]]; then
            COMPREPLY+=("$offer")
        else
            wants_file=1
        fi
    done < <("${1/#\~\//$HOME/}" --complete "${COMP_LINE:0:COMP_POINT}" 2>/dev/null </dev/null)

    if [[ $wants_file ]]; then
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
        compopt -o filenames 2>/dev/null
    elif [[ ${COMPREPLY[0]-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -F _lp586xctl lp586xctl
