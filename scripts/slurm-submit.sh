#!/usr/bin/env bash
# Submits a manifest to Slurm as an array of shards, and a merge that waits for them.
# Usage: scripts/slurm-submit.sh MANIFEST SHARDS [OUT] [FLAGS FOR pppc run...]
# PPPC is the binary. SBATCH_FLAGS go to the array, and MERGE_FLAGS to the merge.
# There is no `set -u`, under which bash before 4.4 fails on an empty array.
set -eo pipefail

refuse() { echo "$1" >&2; exit 2; }
[[ $# -ge 2 && $2 =~ ^[1-9][0-9]*$ ]] || refuse "usage: $0 MANIFEST SHARDS [OUT] [FLAGS...]"
manifest=$1 shards=$2
name=$(basename "${manifest%.*}")
chosen_out=$3
shift "$(($# < 3 ? $# : 3))"
pppc=$(command -v "${PPPC:-pppc}") || refuse "no pppc binary: set PPPC"
for flag; do
  case ${flag%%=*} in
    --shard | --out | --dry-run | -h | --help) refuse "$flag cannot be among the flags of a sharded run" ;;
  esac
done
resolved=$("$pppc" run "$manifest" "$@" --shard "1/$shards" --dry-run)

# Splits a variable into `words` at spaces and line breaks. Quotes and backslashes work as in
# xargs, nothing is expanded, and a line that begins with # is left out.
split_flags() {
  local text word
  text=$(tr -d '\r' <<<"${!1}" | sed '/^[[:space:]]*#/d')
  text=${text//\\$'\n'/ }
  words=()
  [[ $text == *[![:space:]]* ]] || return 0
  xargs true <<<"$text" 2>/dev/null || refuse "$1 has a quote that does not end on its line"
  while IFS= read -rd '' word; do
    [[ $word != '#' ]] || refuse "$1 has a comment after a flag; give the comment a line of its own"
    words+=("$word")
  done < <(xargs printf '%s\0' <<<"$text")
}
split_flags SBATCH_FLAGS
array_flags=("${words[@]}")
split_flags MERGE_FLAGS
merge_flags=("${words[@]}")

is_this_submission() {
  [[ -f $1/manifest.yaml && $(<"$1/manifest.yaml") == "$resolved" ]] &&
    [[ ! -f $1/shards || $(<"$1/shards") == "$shards" ]]
}

# Whether a folder holds another submission that is still queued, or has not been merged. The new
# shards would push its shards aside before its merge could run.
holds_other_work() {
  local earlier
  for earlier in "$1"/submitted-*; do
    if [[ -f $earlier/manifest.yaml ]] && ! is_this_submission "$earlier"; then
      [[ ! -f $earlier/queued && $1/merged/run.json -nt $earlier/manifest.yaml ]] || return 0
    fi
  done
  return 1
}

# Of NAME, NAME-2 and so on, the one in which this submission can resume, or else the first that is free.
default_folder() {
  local folder=$1 number=1 free= earlier
  while true; do
    if ! holds_other_work "$folder"; then
      free=${free:-$folder}
      [[ -d $folder ]] || break
      for earlier in "$folder"/submitted-*; do
        if is_this_submission "$earlier"; then free=$folder && break 2; fi
      done
    fi
    number=$((number + 1))
    folder=$1-$number
  done
  printf '%s\n' "$free"
}

out=$(realpath -m "${chosen_out:-shards/$name}")
if [[ ! $chosen_out ]]; then
  usual=$out
  out=$(default_folder "$usual")
  [[ $out == "$usual" ]] || echo "warning: $usual belongs to another submission, so this one goes to $out" >&2
elif holds_other_work "$out"; then
  refuse "$out holds another submission, which has not been merged; choose another OUT, or cancel its jobs and delete the folders submitted-* there"
fi
if [[ -f $out/merged/run.json ]]; then
  echo "warning: $out/merged holds an earlier result; if this one differs, that moves to previous/ there" >&2
fi

# Jobs may start hours from now, so they run copies that no rebuild or edit can change.
mkdir -p "$out"
frozen=$(mktemp -d "$out/submitted-XXXXXX")
chmod a+rx "$frozen"
if head -c 1000 "$pppc" | grep -aq 'from pppc.__main__ import'; then
  # The Python package's command is only a launcher, so the package itself is copied.
  python=$(dirname "$(realpath "$pppc")")/python
  [[ -x $python ]] || python=$(sed -n '1s/^#! *//p' "$pppc")
  mkdir "$frozen/python"
  cp -R "$("$python" -c 'import pppc; print(pppc.__path__[0])')" "$frozen/python/pppc"
  printf '#!/usr/bin/env bash\nPYTHONPATH=%q${PYTHONPATH:+:$PYTHONPATH} exec %q -c %q "$@"\n' "$frozen/python" "$python" \
    'import sys; del sys.path[0]; from pppc.__main__ import main; sys.exit(main())' >"$frozen/pppc"
  chmod a+rx "$frozen/pppc"
else
  cp "$pppc" "$frozen/pppc"
fi
printf '%s\n' "$resolved" >"$frozen/manifest.yaml"
echo "$shards" >"$frozen/shards"
touch "$frozen/queued"

quoted() { printf '%q ' "$@"; }

# The merge goes where the array goes, and is paid for in the same way.
inherited=() takes_value=
for flag in "${array_flags[@]}"; do
  if [[ $takes_value ]]; then
    inherited+=("$flag") takes_value=
    continue
  fi
  case $flag in
    -[AMpq] | --account | --cluster | --clusters | --partition | --qos | --reservation | --wckey)
      inherited+=("$flag") takes_value=yes ;;
    -[AMpq]?* | --account=* | --cluster=* | --clusters=* | --partition=* | --qos=* | --reservation=* | --wckey=*)
      inherited+=("$flag") ;;
  esac
done

# A percent sign in the name of a log would be a pattern to Slurm.
logs=${out//%/%%}
# SLURM_CPUS_PER_TASK is set only by --cpus-per-task. A --threads among the flags comes later, and wins.
array=$(sbatch --parsable --job-name "$name" --array "1-$shards" --requeue --open-mode append \
  --output "$logs/shard-%a.log" "${array_flags[@]}" <<JOB
#!/usr/bin/env bash
exec $(quoted "$frozen/pppc" run) --threads "\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}" \\
  $(quoted "$frozen/manifest.yaml" "$@") \\
  --shard "\$SLURM_ARRAY_TASK_ID/$shards" --out $(printf %q "$out/shard-")"\$SLURM_ARRAY_TASK_ID"
JOB
) || { status=$?; rm -r "$frozen"; exit "$status"; }
echo "Submitted array ${array%%;*}."
# Of several clusters, the merge must wait on the one that took the array.
cluster=()
[[ $array != *\;* ]] || cluster=(--clusters "${array#*;}")
array=${array%%;*}

folders=()
for shard in $(seq "$shards"); do folders+=("$out/shard-$shard"); done
merge_command=$(quoted "$frozen/pppc" merge "${folders[@]}" --out "$out/merged")
# After any outcome, so that the merge's log names a shard that failed.
merge=$(sbatch --parsable --job-name "$name-merge" --dependency "afterany:$array" --open-mode append \
  --output "$logs/merge.log" "${inherited[@]}" "${cluster[@]}" "${merge_flags[@]}" <<JOB
#!/usr/bin/env bash
trap $(quoted "rm -f $(quoted "$frozen/queued")") EXIT
$merge_command || exit
# A merge that changes nothing writes nothing, but the time of this file tells that it has run.
touch $(quoted "$out/merged/run.json")
JOB
) || { echo "The merge was refused, but array $array stays queued. Cancel it, or afterwards run: $merge_command" >&2; exit 3; }
echo "Submitted merge ${merge%%;*}. The result will be in $out/merged."
