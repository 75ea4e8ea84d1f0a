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
	SignedIndexes
	OneMessage
	UnexportModifier
	InheritedExport
	QuietSpecials
	LastOptionWins
	DetailedDebug
	PlacedFailures
	NewerIncludesMissing
	LocalSilence
	SubmakeQuestion
	SpawnedChildren
	LazyDirectory
	QuietInclude
	Rediagnose
	MentionCounts
	TrimmedLoopName
	ShellStatus
	LinkerOrder
	AssignmentsFirst
	EscapedColon
	EchoWithoutTab
	PosixContinuations
	ComputedGoal
	SortedFlags
	NewlineEndsWord
	KeepsExport
	LeavesOuterOrigin
	RecipeListInOrder
	KeepsExisting
	PeerPrerequisites
	QuotedFilter
	SystemGlob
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
	DashedArflags:           {Make44, "ARFLAGS is `-rv`, and PREPROCESS.S uses CPP", "it is `rv`, and that uses CC"},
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
	SignedIndexes:           {Make44, "`word` and `wordlist` read a signed number, and call a bad one invalid", "they take digits only, and call the rest non-numeric"},
	OneMessage:              {Make44, "`$(call info,a,b)` prints `a`, and likewise `warning` and `error`", "it prints `a, b`"},
	UnexportModifier:        {Make44, "`unexport` may stand before an assignment", "it takes only names"},
	InheritedExport:         {Make44, "a target's variable is exported if an inherited one is, and `private` holds for exports", "the nearest variable that is itself exported is passed on, private or not"},
	QuietSpecials:           {Make44, "`--warn-undefined-variables` passes over the special variables", "it warns of them too"},
	LastOptionWins:          {Make44, "the later of `-w` and `--no-print-directory` wins, and `-S` and `--no-silent` are passed on", "`--no-print-directory` wins, and they are not"},
	DetailedDebug:           {Make44, "`--debug` names the implicit rules it tries, and indents by one", "it names their stems, and indents by two"},
	PlacedFailures:          {Make44, "messages about a makefile that cannot be made, or two recipes for one file, name the right place", "they name none, or the other recipe"},
	NewerIncludesMissing:    {Make43, "`$?` has the prerequisites that do not exist, and under `-B` all", "it has neither"},
	LocalSilence:            {Make43, "`.SILENT` stays in this make", "it passes `-s` to sub-makes"},
	SubmakeQuestion:         {Make43, "a sub-make's answer to `-q` is no error; `-t` fails with 2, and heeds `-n`", "it is one; `-t` fails with 1, and touches under `-n`"},
	SpawnedChildren:         {Make43, "a missing program is \"No such file or directory\", and a signal can be ignored quietly", "it is \"Command not found\", and every signal gets `***`"},
	LazyDirectory:           {Make43, "the directory is announced before the first output", "`$(info)` and `$(shell)` do not announce it, and each restart does"},
	QuietInclude:            {Make43, "a missing include is reported only if it cannot be made", "it is reported at once"},
	Rediagnose:              {Make43, "a target that failed for an optional makefile is blamed on its prerequisite", "it is said to have no rule"},
	MentionCounts:           {Make43, "a file that some rule merely mentions can satisfy an implicit rule or a directory search", "it cannot"},
	TrimmedLoopName:         {Make43, "`foreach` takes the first word as its variable", "blanks are part of the name"},
	ShellStatus:             {Make43, "`.SHELLSTATUS` is set", "it is not"},
	LinkerOrder:             {Make43, "`-lNAME` tries each pattern in one directory before the next", "it tries one pattern in all directories first"},
	AssignmentsFirst:        {Make43, "a variable may be named as a directive, names have no blanks, modifiers can be stacked, and `undefine` and `private` exist", "directives win, names may have blanks, and only one modifier counts"},
	EscapedColon:            {Make43, "`\\:` in a prerequisite is a colon, and `\\=` is no escape", "it stays as it is, and `\\=` is one"},
	EchoWithoutTab:          {Make43, "a continued recipe line is printed without its tab", "with it"},
	PosixContinuations:      {Make43, "`.POSIX` keeps the blanks before a continuation", "it does not"},
	ComputedGoal:            {Make43, "`.DEFAULT_GOAL` is expanded", "it is taken as it stands"},
	SortedFlags:             {Make43, "MAKEFLAGS has the one-letter options first, in order", "it has all options in reverse order"},
	NewlineEndsWord:         {Make43, "a newline separates words", "only spaces and tabs end a word"},
	KeepsExport:             {Make44, "a target's assignment without `export` leaves the variable exported", "it takes back the export, and a `?=` that of a global variable too"},
	LeavesOuterOrigin:       {Make43, "a target's assignment that is ignored leaves the variable's origin", "it makes it `file`"},
	RecipeListInOrder:       {Make43, "second expansion starts with the rule that has the recipe", "it ends with that rule, drops duplicates as it goes, and has `$<` stand for a target without a recipe"},
	KeepsExisting:           {Make44, "an intermediate file that needed no remaking is kept", "it may be removed"},
	PeerPrerequisites:       {Make43, "the prerequisites of a pattern rule's other targets are made too", "they are not"},
	QuotedFilter:            {Make43, "`filter` matches a word with `\\%` in it", "it matches nothing"},
	SystemGlob:              {Make43, "`out/` keeps its slash in a rule, and `$(wildcard name)` sees a file that a recipe has made", "it loses the slash unless the folder exists, and `wildcard` goes by the listing first read"},
}
