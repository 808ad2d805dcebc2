#!/bin/sh
# manual.sh PROGRAM: writes the manual page. The commands and options come from the program's help.
set -eu
program=$1
version=$("$program" --version)
commands=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\).*/\1/p')

cat <<ROFF
.TH BUGGE 1 "" "$version" "User Commands"
.nh
.ad l
.SH NAME
bugge \- learn vertex-replacement grammars from graphs
.SH SYNOPSIS
.B bugge
.I COMMAND
.RI [ ARGUMENTS ]
.RI [ OPTIONS ]
ROFF
cat <<'ROFF'
.SH DESCRIPTION
.B bugge
finds small subgraphs that recur in a graph and contracts them one by one.
Each kind of subgraph is a rule.
The rules and the steps form a model, from which the graph can be rebuilt exactly.
The model is the same at every thread count.
.PP
Graphs may be directed or undirected, with labels on vertices and edges.
They are edge lists, adjacency lists, triples, Matrix Market, GML, GraphML, Pajek, gSpan or SUBDUE
files, gzipped or not, or TU Dortmund folders.
A file named
.B \-
is standard input or output.
Results go to standard output, and progress and notes to standard error.
An output file appears whole or not at all.
Unless a flag names the format, a known extension of
.B \-o
chooses it, and
.B .gz
compresses.
On a terminal, the control characters in names and labels are spelt out.
.SH COMMANDS
ROFF

for command in $commands; do
    "$program" "$command" --help | sed -z 's/|\n */|/g; s/\\/\\e/g; s/-/\\-/g' | awk '
        /^Usage: / { print ".SS \"" substr($0, 8) "\""; fresh = 1; next }
        /^Options:/ { options = 1; next }
        options && match($0, /^ +(\\-[a-z], )?\\-\\-[^ ]+( [^ ]+)?/) && !/^       / {
            flag = substr($0, 1, RLENGTH)
            sub(/^ +/, "", flag)
            print ".TP\n.B \"" flag "\""
            $0 = substr($0, RLENGTH + 1)
        }
        options { sub(/^ +/, ""); if ($0 != "") print "\\&" $0; next }
        /^$/ { paragraph = !fresh; next }
        {
            if (paragraph) print ".PP"
            paragraph = fresh = 0
            print /^ / ? ".nf\n" $0 "\n.fi" : "\\&" $0
        }'
done

cat <<'ROFF'
.SH EXIT STATUS
.TP
.B 0
Success.
.TP
.B 1
Bad data or a failed operation.
.TP
.B 2
Bad usage.
.TP
.B 3
A limit or a signal ended the work early, with a valid result.
.SH ENVIRONMENT
.TP
.B OMP_NUM_THREADS
The default for
.BR \-\-threads .
.SH EXAMPLES
.nf
bugge extract citations.tsv \-\-kmax 8 \-o citations.bugge
bugge rules citations.bugge \-\-top 10
bugge report citations.bugge \-o citations.html
bugge groups citations.bugge \-o groups.csv
bugge decode citations.bugge \-\-at best \-o summary.graphml
bugge interesting citations.bugge \-\-null swap \-\-samples 99
bugge extract MUTAG \-\-grammar undirected \-\-kmax 8 \-o mutag.bugge
.fi
.SH SEE ALSO
Hibshman, Sikdar and Weninger,
.IR "Towards Interpretable Graph Modeling with Vertex Replacement Grammars" ,
2019.
ROFF
