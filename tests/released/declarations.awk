# Prints each declaration of the public headers on a line of its own. Fields and enum values are
# numbered, since programs rely on their order.

function tidy(text) {
    gsub(/[ \t]+/, " ", text)
    gsub(/^ | $/, "", text)
    return text
}

function without_comments(text,    start) {
    while ((start = index(text, "/*")) > 0) {
        text = substr(text, 1, start - 1) substr(text, start + index(substr(text, start), "*/") + 1)
    }
    return text
}

function print_members(head, body,    words, members, count, i) {
    split(head, words, " ")
    count = split(body, members, words[2] == "enum" ? "," : ";")
    for (i = 1; i <= count; i++) {
        if (tidy(members[i]) != "") {
            printf "%s %s %02d: %s\n", words[2], words[3], i - 1, tidy(members[i])
        }
    }
}

/^#define LMB_/ && $2 != "LMB_API" && $2 != "LMB_VERSION" { print "macro", $2, $3 }
/^#/ || /^extern "C"/ || /^}$/ { next }
{ source = source " " $0 }

END {
    source = without_comments(source)
    while (match(source, /typedef (struct|enum) [a-z0-9_]+ [{][^}]*[}] [a-z0-9_]+;/)) {
        rest = substr(source, 1, RSTART - 1) substr(source, RSTART + RLENGTH)
        split(substr(source, RSTART, RLENGTH), parts, /[{}]/)
        print_members(parts[1], parts[2])
        source = rest
    }
    count = split(source, declarations, ";")
    for (i = 1; i < count; i++) {
        declaration = tidy(declarations[i])
        sub(/^LMB_API/, "function", declaration)
        print declaration
    }
}
