#!/usr/bin/env bash
# Prints how many times faster pppc simulates hard decisions than an installed decsim-gsc.
# Usage: scripts/compare-decsim.sh DECSIM...
# decsim has its code compiled in, so each program is compared on the code that it reports.
# The two take turns. Other work can only slow them, so each figure is the best of three rounds.
set -euo pipefail
export LC_ALL=C

[ $# -gt 0 ] || { echo "usage: $0 DECSIM..." >&2; exit 2; }
pppc=${PPPC:-$(dirname "$0")/../target/release/pppc}
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
rulers=("" "0, 1" "0, 1, 3" "0, 1, 4, 6" "0, 1, 4, 9, 11")

# The number that follows some words in decsim's report.
reported() { sed -n "s/.*$1 *\([0-9][0-9]*\).*/\1/p" "$scratch/report" | head -n 1; }
now() { date +%s.%N; }

printf '%-16s %9s %14s %12s %6s\n' code crossover "decsim Gbit/s" "pppc Gbit/s" ratio
for decsim in "$@"; do
  "$decsim" -p 1e-3 -f 1 -s 4 >"$scratch/report"
  side=$(reported ', S =') order=$(reported 'Simulated M =') window=$(reported 'decoding window of') blocks=$(reported 'with F =')
  [ -n "${rulers[order]:-}" ] || { echo "$decsim: M = $order, but this script knows M from 1 to 4" >&2; exit 2; }
  length=$((side * (order + 1))) parent=8
  while [ "$parent" -lt "$length" ]; do parent=$((2 * parent)); done
  crossover=${CROSSOVER:-$([ "$side" -gt 100 ] && echo 3.7e-3 || echo 6e-3)}
  # About two seconds' worth, in decsim's batches of 100 frames.
  frames=$(((4000000000 / (blocks * side * side) / 100 + 1) * 100))
  cat >"$scratch/m.yaml" <<END
name: m
kind: error-rate
code: {type: ebch, length: $parent, t: 1, shorten: $((parent - length))}
structure: {type: staircase, ruler: [${rulers[order]}], window: $window, iterations: 4, blocks: $((blocks - window))}
curves: [{name: a, decoder: bdd, scaling: hard, channel: bsc, crossover: $crossover, stop: {frames: $frames}}]
END
  for _ in 1 2 3; do
    start=$(now)
    "$decsim" -p "$crossover" -f "$frames" -s 4 >/dev/null
    middle=$(now)
    "$pppc" run "$scratch/m.yaml" --threads 1 --fresh --out "$scratch/result" >/dev/null 2>&1
    echo "$start $middle $(now)"
  done | awk -v name="S=$side,M=$order" -v crossover="$crossover" -v bits=$((frames * (blocks - window) * side * side)) '
    NR == 1 || $2 - $1 < theirs { theirs = $2 - $1 }
    NR == 1 || $3 - $2 < ours { ours = $3 - $2 }
    END { printf "%-16s %9s %14.2f %12.2f %6.2f\n", name, crossover, bits / theirs / 1e9, bits / ours / 1e9, theirs / ours }'
done
