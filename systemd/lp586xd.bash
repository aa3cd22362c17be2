# Bash completion for lp586xd(8).
_lp586xd() {
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash splits --config=FILE into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    local options='--config --state-dir --listen --simulate --demo --check --probe --blank --help --version'
    COMPREPLY=()
    case $option in
    --config) compopt -o default 2>/dev/null ;;
    --state-dir) compopt -o dirnames 2>/dev/null ;;
    --listen) ;;
    --probe) mapfile -t COMPREPLY < <(compgen -f -X '!/dev/[is][2p][ci][-d]*' -- "${word:-/dev/}") ;;
    *) mapfile -t COMPREPLY < <(compgen -W "$options" -- "$word") ;;
    esac
    return 0
}
complete -F _lp586xd lp586xd
