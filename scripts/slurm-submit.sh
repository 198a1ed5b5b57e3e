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
out=$(realpath -m "${3:-shards/$name}")
shift "$(($# < 3 ? $# : 3))"
pppc=$(command -v "${PPPC:-pppc}") || refuse "no pppc binary: set PPPC"
for flag; do
  case ${flag%%=*} in
    --shard | --out | --dry-run | -h | --help) refuse "$flag cannot be among the flags of a sharded run" ;;
  esac
done
resolved=$("$pppc" run "$manifest" "$@" --shard "1/$shards" --dry-run)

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

quoted() { printf '%q ' "$@"; }
read -ra array_flags <<<"$SBATCH_FLAGS"
read -ra merge_flags <<<"$MERGE_FLAGS"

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
)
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
exec $merge_command
JOB
) || { echo "The merge was refused, but array $array stays queued. Cancel it, or afterwards run: $merge_command" >&2; exit 3; }
echo "Submitted merge ${merge%%;*}. The result will be in $out/merged."
