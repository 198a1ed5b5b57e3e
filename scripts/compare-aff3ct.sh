#!/usr/bin/env bash
# Prints how many times faster pppc decodes a component word than an installed AFF3CT 3.0.2.
# Usage: scripts/compare-aff3ct.sh PATH_TO_AFF3CT [ROUNDS]
# The two take turns, and each figure is the median of its rounds. Run it on a quiet machine.
set -euo pipefail
export LC_ALL=C

aff3ct=$(command -v "${1:-}") || { echo "usage: $0 PATH_TO_AFF3CT [ROUNDS]" >&2; exit 2; }
aff3ct=$(realpath "$aff3ct")
rounds=${2:-3}
cd "$(dirname "$0")/.."
cargo bench --locked -p pppc --bench speed --no-run

# Microseconds a word at the fastest precision: the mean latency of decode_siho over the words in
# a call. A decoder that lacks a precision prints nothing for it.
theirs() {
  local words=$1
  shift
  for bits in 8 16 32; do
    "$aff3ct" "$@" -p "$bits" -t 1 -e 100000000 --sim-stats 2>/dev/null |
      awk -F '|' -v words="$words" '/decode_siho/ && !seen++ { print $(NF - 2) / words }' || true
  done | sort -g | head -n 1
}

# Microseconds a word. A benchmark of whole frames prints that on a line of its own.
ours() {
  cargo bench --quiet --locked -p pppc --bench speed -- --noplot --output-format bencher --exact "$1" |
    awk '/bench:/ { sub(/.*bench: */, ""); gsub(/,/, ""); time = $1 } / ns a word/ { time = $2 }
      END { if (time) print time / 1000 }'
}

median() {
  sort -g | awk '{ value[NR] = $1 } END { print (value[int((NR + 1) / 2)] + value[int(NR / 2) + 1]) / 2 }'
}

# Usage: rows "BENCHMARK..." WORDS AFF3CT_ARGUMENT...
rows() {
  local names=$1 times peer own
  shift
  times=$(for _ in $(seq "$rounds"); do
    echo "aff3ct $(theirs "$@")"
    for name in $names; do echo "$name $(ours "$name")"; done
  done)
  awk 'NF != 2 { print $1 ": no measurement" > "/dev/stderr"; exit 1 }' <<<"$times"
  peer=$(awk '$1 == "aff3ct" { print $2 }' <<<"$times" | median)
  for name in $names; do
    own=$(awk -v name="$name" '$1 == name { print $2 }' <<<"$times" | median)
    awk -v name="$name" -v peer="$peer" -v own="$own" \
      'BEGIN { printf "%-26s %10.2f %10.3f %8.1f\n", name, peer, own, peer / own }'
  done
}

printf '%-26s %10s %10s %8s\n' benchmark "AFF3CT us" "pppc us" ratio
for code in "64 51" "256 171"; do
  read -r length dimension <<<"$code"
  for list in 1 2 4 8 16 32 64 128 256; do
    setting=$length-l$list
    names=list/$setting/exact
    if ((list <= 32)); then names+=" list/$setting/fast"; fi
    case $setting in
      64-l8 | 256-l[248]) names+=" frame/so-scl-$setting/exact frame/so-scl-$setting/fast" ;;
    esac
    rows "$names" 1 -C POLAR -N "$length" -K "$dimension" -L "$list" -m 0.5 -M 0.5 --dec-type SCL \
      --dec-implem FAST --dec-simd INTRA --enc-fb-gen-method GA -n $((10000000 / length / (list + 8)))
  done
done
# Four iterations of 64 rows and 64 columns.
rows "word/chase-64-p5 frame/chase-64-p5" 512 -C TPC -N 63 -K 51 --enc-ext --dec-type CP --dec-p 5 --dec-ite 4 \
  -m 2 -M 2 -n 100
