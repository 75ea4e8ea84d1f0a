#compdef makedb
# Completion for makedb. After compinit, load it with: source <(makedb --completion zsh)
_makedb() {
	local -a found
	found=(${(f)"$("${words[1]}" --complete -- "${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
	if ((${#found})); then
		compadd -S '' -- ${(M)found:#*=}
		compadd -- ${found:#*=}
	else
		_files
	fi
}
if [[ ${funcstack[1]} == _makedb ]]; then
	_makedb "$@"
else
	compdef _makedb makedb
fi
