# Completion for makedb. Load it with: makedb --completion fish | source
function __makedb_complete
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    set -l found ($words[1] --complete -- $words[2..] "$word" 2>/dev/null)
    if set -q found[1]
        printf '%s\n' $found
    else
        __fish_complete_path "$word"
    end
end
complete -c makedb -f -a '(__makedb_complete)'
