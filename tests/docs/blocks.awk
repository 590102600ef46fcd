# Takes a Markdown page apart. Usage: awk -v to=FOLDER -f blocks.awk PAGE
#
# Each block of code goes to FOLDER/<its first line's number>.<language>, and its name is printed.
# One with no fence, or no language, gets the language "unlabelled". FOLDER/prose gets the page with
# the blocks blanked out.

function begin(line, language) {
    close(file)
    file = to "/" line "." (language ~ /^[a-z0-9+]+$/ ? language : "unlabelled")
    printf "" > file
    print substr(file, length(to) + 2)
}

BEGIN {
    prose = to "/prose"
    may_indent = 1
}

{
    sub(/\r$/, "")
    bare = $0
    sub(/^[ \t]+/, "", bare)
}

fence != "" {
    if (bare == fence) {
        fence = ""
        may_indent = 1
    } else {
        print substr($0, indent + 1) > file
    }
    print "" > prose
    next
}

match(bare, /^(```+|~~~+)/) {
    fence = substr(bare, 1, RLENGTH)
    indent = length($0) - length(bare)
    begin(NR + 1, substr(bare, RLENGTH + 1))
    print "" > prose
    next
}

# An indented block cannot start in the middle of a paragraph. Blocks in quotes or HTML count too.
(may_indent && /^(    | *\t)/ && bare != "") || /```|~~~|<pre/ {
    begin(NR, "")
}

{
    may_indent = bare == "" || /^#/
    print > prose
}

END {
    if (fence != "") {
        begin(NR, "")
    }
}
