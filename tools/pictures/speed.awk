# Draws the table of docs/performance.md whose cells are "ozz's time → limber's time" as a chart.
BEGIN {
    FS = " *[|] *"
    split("#4fa3e0 #33607f", colors, " ")
    left = 100
    unit = 150 # pixels for ozz's speed
    y = 40
}

function text(x, baseline, attributes, words) {
    return sprintf("<text x=\"%d\" y=\"%d\"%s>%s</text>\n", x, baseline, attributes, words)
}

/^[|] ns, ozz → limber/ {
    for (i = 3; i < NF; i++) {
        sets[i] = $i
    }
}

/^[|].* [0-9.]+ → [0-9.]+ [|]$/ {
    gsub(/`/, "", $2)
    chart = chart text(16, y + 20, " font-weight=\"bold\"", $2)
    top = y += 28
    for (i = 3; i < NF; i++) {
        split($i, times, " → ")
        ratio = times[1] / times[2]
        chart = chart text(left - 8, y + 13, " text-anchor=\"end\"", sets[i]) \
            sprintf("<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"17\" fill=\"%s\"/>\n",
                left, y, unit * ratio + 0.5, colors[i - 2]) \
            text(left + unit * ratio + 6, y + 13, "", sprintf("%.1f×", ratio))
        y += 20
    }
    chart = chart sprintf("<path d=\"M%d %dV%d\" stroke=\"#f9a653\" stroke-width=\"2\"/>\n",
        left + unit, top - 3, y)
}

END {
    if (chart == "") {
        print FILENAME " has no table of times against ozz" > "/dev/stderr"
        exit 1
    }
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"680\" height=\"%d\" ", y + 14
    print "font-family=\"sans-serif\" font-size=\"13\" fill=\"#f1f3f7\">"
    print "<rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"#252a35\"/>"
    printf "%s", text(16, 30, " font-size=\"15\"",
        "Speed as a multiple of ozz-animation's (the orange line). Longer is faster.")
    print chart "</svg>"
}
