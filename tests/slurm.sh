#!/usr/bin/env bash
# Runs the smoke study and a tuned study through a private one-node Slurm on loopback, then
# locally, and compares the records.
# Needs root and Debian's slurm-wlm, slurmdbd, munge, mariadb-server and iproute2.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ "${1:-}" != inside ]; then
    ./run --with slurm true
    # A network of its own, with nothing but loopback: no daemon can be reached from outside.
    exec unshare --net --mount tests/slurm.sh inside
fi
ip link set lo up
ip address add 127.0.0.2/8 dev lo  # Slurm resolves names only if there is a second address

state=$(mktemp -d)
chmod 755 "$state"
stop() {
    local status=$?
    [ $status = 0 ] || tail -n 15 "$state"/*.log >&2
    jobs -p | xargs -r kill 2>/dev/null || true
    wait
    rm -rf "$state"
    exit $status
}
trap stop EXIT
await() {
    for _ in $(seq 60); do "$@" >/dev/null 2>&1 && return; sleep 1; done
    echo "gave up waiting for: $*" >&2
    return 1
}

mungekey --create --keyfile "$state/munge.key"
munged --foreground --force --key-file "$state/munge.key" --socket "$state/munge.socket" \
    --pid-file "$state/munge.pid" --seed-file "$state/munge.seed" >"$state/munge.log" 2>&1 &

# The executor plugin asks sacct about its jobs, so there must be an accounting database.
mariadb-install-db --no-defaults --user=root --datadir="$state/db" >"$state/db.log" 2>&1
mariadbd --no-defaults --user=root --datadir="$state/db" --socket="$state/db.socket" \
    --bind-address=127.0.0.1 --skip-grant-tables >>"$state/db.log" 2>&1 &
await mariadb-admin --no-defaults --socket="$state/db.socket" ping

# The plugin hides SLURM_CONF from its jobs. Only this script's processes see the mount.
mount --bind "$state" /etc/slurm
node=$(hostname -s)
cat >"$state/slurmdbd.conf" <<CONF
AuthInfo=socket=$state/munge.socket
DbdHost=localhost
SlurmUser=root
PidFile=$state/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StorageUser=root
CONF
chmod 600 "$state/slurmdbd.conf"
cat >"$state/slurm.conf" <<CONF
ClusterName=smoke
SlurmctldHost=$node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePass=$state/munge.socket
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=8000
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
mkdir "$state/controller" "$state/spool"
slurmdbd -D >"$state/slurmdbd.log" 2>&1 &
await sacctmgr list cluster
slurmctld -D >"$state/slurmctld.log" 2>&1 &
slurmd -D >"$state/slurmd.log" 2>&1 &
await sh -c 'sinfo -h -o %T | grep -qx idle'

cat >"$state/variants.yaml" <<CONF
instances: [K2, config/example/workshop.csv]
algorithms:
  - S9
  - {algorithm: S1, sweep: {ga_population: [20, 50]}}
  - {algorithm: S2, tune: true}
  - {algorithm: "config/example/annealing.py:Annealing", tune: {heat: {low: 0.001, high: 1, log: true}}}
tuning: {instances: [K3], runs: 40}
tins: [500, 2000]
runs: 3
run_notebooks: false
CONF
for config in config/smoke.yaml "$state/variants.yaml"; do
    out=$state/$(basename "$config" .yaml)
    ./run snakemake --profile config/slurm --slurm-init-seconds-before-status-checks 5 \
        --seconds-between-status-checks 2 --configfile "$config" --config "out=$out-cluster"
    ./run snakemake --cores 8 --configfile "$config" --config "out=$out-local"
    cmp "$out-cluster/runs.csv" "$out-local/runs.csv"
    cmp "$out-cluster/runs.json" "$out-local/runs.json"
done
echo "Slurm completed $(sacct -nX --state COMPLETED -S now-1day -E now | wc -l) jobs; the records equal the local run's."
