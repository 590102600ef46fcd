# find-circles.awk FILE...: prints each circle of modules that use each other, and fails if there is
# one. A module is a .c file with its .h. It uses those whose headers it includes, and those whose
# functions it names, wherever these are declared.
#
# It leans on clang-format: a definition starts in the first column, and its body is indented.

function module_of(path) {
    sub(/\.[a-z]+$/, "", path)
    return path
}

function add_use(user, used, how) {
    if (user != used && !((user, used) in reason)) {
        reason[user, used] = how
        uses[user, ++use_count[user]] = used
    }
}

# The file that an include means: beside the includer, or else under a folder above it.
function resolve(includer, header,    folder) {
    folder = includer
    while (sub(/\/[^\/]*$/, "", folder)) {
        if ((folder "/" header) in is_file) {
            return folder "/" header
        }
    }
    return ("src/" header) in is_file ? "src/" header : "include/" header
}

function without_comments_and_strings(line) {
    if (in_comment && !sub(/^([^*]|\*+[^*\/])*\*+\//, " ", line)) {
        return ""
    }
    gsub(/'(\\.|[^'\\])'|"(\\.|[^"\\])*"|\/\*([^*]|\*+[^*\/])*\*+\//, " ", line)
    in_comment = sub(/\/\*.*/, "", line)
    return line
}

function report(from, depth,    i) {
    print "a circle:"
    for (i = from; i <= depth; i++) {
        print "    " trail[i] " " reason[trail[i], trail[i < depth ? i + 1 : from]]
    }
    failed = 1
}

# A depth-first search: a use of a module that is on the trail closes a circle.
function visit(module, depth,    i, used) {
    visited[module] = 1
    trail[depth] = module
    depth_of[module] = depth
    for (i = 1; i <= use_count[module]; i++) {
        used = uses[module, i]
        if (depth_of[used]) {
            report(depth_of[used], depth)
        } else if (!visited[used]) {
            visit(used, depth + 1)
        }
    }
    depth_of[module] = 0
}

BEGIN {
    for (i = 1; i < ARGC; i++) {
        is_file[ARGV[i]] = 1
    }
}

/^#include "/ {
    split($0, quoted, "\"")
    add_use(module_of(FILENAME), module_of(resolve(FILENAME, quoted[2])), "includes " quoted[2])
    next
}

{
    line = without_comments_and_strings($0)
}

line ~ /^[A-Za-z]/ && match(line, /[A-Za-z0-9_]+\(/) {
    name = substr(line, RSTART, RLENGTH - 1)
    opened = FILENAME !~ /\.h$/ && line !~ /^(static|typedef) / && name ~ /[a-z]_/ ? name : ""
}

opened && line ~ /[{;]$/ {
    if (line ~ /\{$/) {
        home[opened] = module_of(FILENAME)
    }
    opened = ""
}

line ~ /^ / {
    for (i = split(line, words, /[^A-Za-z0-9_]+/); i > 0; i--) {
        if (words[i] ~ /_/ && !((FILENAME, words[i]) in is_named)) {
            is_named[FILENAME, words[i]] = 1
            namer[++name_count] = module_of(FILENAME)
            named[name_count] = words[i]
        }
    }
}

END {
    for (i = 1; i <= name_count; i++) {
        if (named[i] in home) {
            add_use(namer[i], home[named[i]], "calls " named[i] "()")
        }
    }
    for (i = 1; i < ARGC; i++) {
        if (!visited[module_of(ARGV[i])]) {
            visit(module_of(ARGV[i]), 1)
        }
    }
    exit failed
}
