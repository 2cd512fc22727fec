# Bash completion for femish. The flags come from the program's own --help.
# shellcheck shell=bash

_femish() {
  local word=$2 previous=$3 choices
  case $previous in
    -execute | --threads) return ;;
    -parameters)
      choices=$(
        compgen -W 'small medium large' -- "$word"
        compgen -f -X '!*.ippara' -o plusdirs -- "$word"
      )
      ;;
    *)
      if [[ $word == -* ]]; then
        choices=$(compgen -W "$("$1" --help | grep -oE '^  --?[a-z]+')" -- "$word")
      else
        choices=$(compgen -f -X '!*.com' -o plusdirs -- "$word")
      fi
      ;;
  esac
  [[ -z $choices ]] || mapfile -t COMPREPLY <<<"$choices"
}

complete -o filenames -F _femish femish
