package dialect

// A Behaviour is something that newer versions of make do and older ones do not.
type Behaviour uint8

// The behaviours; Table says what each means.
const (
	EscapedAssignment Behaviour = iota
	LetAndIntcmp
	ShellExport
	FreshDirectories
	ShellAssignment
	PosixAssignment
	Undefine
	Private
	DefineOperator
	FileFunction
	HashInReference
	AppendWithoutStraySpace
	TrailingDollar
	ShortestStem
	Load
	Wait
	OneShell
	SeparatorHint
	ByteOrderMark
	GroupedTargets
	DashedArflags
	ObjectiveC
	ExplicitOughtToExist
	NotIntermediate
	LazySecondExpansion
	GroupsTogether
	ExtraPrereqs
	RemakeInOrder
	SuffixRulePrerequisites
	RecipeLineNumbers
	TraceReasons
	MakeflagsAtOnce
	FifoJobserver
	GnuMakeflags
	TerminalVariables
	StraightQuotes
	ResetIncludeDirs
	NotFoundOutput
	FileNameWord
	PosixIgnoredErrors
	StaleMember
)

// A Row describes one Behaviour.
type Row struct {
	Since  Dialect // the oldest dialect that has it
	Now    string  // what that dialect and later ones do
	Before string  // what older ones do
}

// Table lists the behaviours.
var Table = [...]Row{
	EscapedAssignment:       {Make44, "`:::=` expands at once and escapes the result", "it is not an operator"},
	LetAndIntcmp:            {Make44, "`let` and `intcmp` are functions", "they are undefined variables"},
	ShellExport:             {Make44, "`$(shell)` receives exported variables", "it receives make's own environment"},
	FreshDirectories:        {Make44, "directories are read again after a command has run", "each is read once"},
	ShellAssignment:         {Make43, "`!=` assigns a command's output", "`X != cmd` assigns to the variable `X !`"},
	PosixAssignment:         {Make43, "`::=` is `:=`", "it is not an operator"},
	Undefine:                {Make43, "`undefine` is a directive", "it is not"},
	Private:                 {Make43, "`private` is a modifier", "it is part of the name"},
	DefineOperator:          {Make43, "`define` takes an operator", "the operator is part of the name"},
	FileFunction:            {Make43, "`file` is a function", "it is an undefined variable"},
	HashInReference:         {Make43, "`#` inside a reference or call is text", "it starts a comment"},
	AppendWithoutStraySpace: {Make43, "`+=` adds a space only between two non-empty texts", "it always adds one"},
	TrailingDollar:          {Make43, "a `$` that ends a text stays", "it is dropped"},
	ShortestStem:            {Make43, "the pattern with the shortest stem wins", "patterns apply in the order written"},
	Load:                    {Make43, "`load` is a directive (which makedb refuses)", "it is not"},
	Wait:                    {Make44, "`.WAIT` orders prerequisites, and `.NOTPARALLEL` takes targets", "`.WAIT` is a file"},
	OneShell:                {Make43, "`.ONESHELL`, `.SHELLFLAGS` and `.RECIPEPREFIX` take effect", "they are ordinary names"},
	SeparatorHint:           {Make44, "`ifeq(` without a space gets a hint", "it is only a missing separator"},
	ByteOrderMark:           {Make43, "a UTF-8 byte-order mark is skipped", "it is part of the first word"},
	GroupedTargets:          {Make43, "`&:` groups targets", "`&` is a target"},
	DashedArflags:           {Make44, "ARFLAGS is `-rv`; PREPROCESS.S uses CPP; `.POSIX` sets CFLAGS to `-O1`", "`rv`; it uses CC; `-O`"},
	ObjectiveC:              {Make43, "there are built-in rules for Objective C", "there are none"},
	ExplicitOughtToExist:    {Make44, "a file mentioned only by another target \"ought to exist\" only if no other rule applies", "any file that is mentioned does"},
	NotIntermediate:         {Make44, "`.NOTINTERMEDIATE` is a special target", "it is an ordinary one"},
	LazySecondExpansion:     {Make44, "prerequisites are expanded a second time when their target is considered", "all are, when reading ends"},
	GroupsTogether:          {Make44, "grouped targets are remade if any is out of date", "each is judged alone"},
	ExtraPrereqs:            {Make43, "`.EXTRA_PREREQS` adds prerequisites", "it is an ordinary variable"},
	RemakeInOrder:           {Make44, "makefiles are remade in the order they were read", "in the reverse order"},
	SuffixRulePrerequisites: {Make43, "a suffix rule with prerequisites gets a warning", "they are ignored in silence"},
	RecipeLineNumbers:       {Make43, "errors name the line of the recipe", "they name its first line, or none"},
	TraceReasons:            {Make44, "`--trace` tells a phony or missing target from newer prerequisites", "it lists the prerequisites whenever there are some"},
	MakeflagsAtOnce:         {Make44, "a change to MAKEFLAGS takes effect at once, and MAKEFLAGS is complete while makefiles are read", "it takes effect when reading ends, and until then holds only the one-letter options"},
	FifoJobserver:           {Make44, "the jobserver is a named pipe", "it is a pair of descriptors"},
	GnuMakeflags:            {Make43, "GNUMAKEFLAGS holds options", "it is an ordinary variable"},
	TerminalVariables:       {Make43, "MAKE_TERMOUT, MAKE_TERMERR, MAKE_HOST and .LOADED are set", "they are not"},
	StraightQuotes:          {Make43, "messages say 'recipe' and quote 'like this'", "they say 'commands' and open quotes with a backquote"},
	ResetIncludeDirs:        {Make44, "`-I-` forgets the include directories so far", "it names a directory"},
	NotFoundOutput:          {Make44, "the output of a `$(shell)` that exits 127 is its value", "it goes to standard error"},
	FileNameWord:            {Make44, "`$(file)` takes the first word as the name", "it takes all the rest of the argument"},
	PosixIgnoredErrors:      {Make44, "under `.POSIX` a line with `-` runs without `-e`", "it runs with it"},
	StaleMember:             {Make44, "an archive member older than its file counts as missing", "only its own date counts"},
}
