# shellcheck shell=bash
# A Slurm cluster of one node. It needs root, and a network and a host name of its own.

daemons=()

# await DESCRIPTION COMMAND...
await() {
  local description=$1 deadline=$((SECONDS + 600))
  shift
  until "$@"; do
    if ((SECONDS > deadline)); then
      echo "Gave up waiting for $description" >&2
      exit 1
    fi
    sleep 0.1
  done
}

node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }

queue_is_empty() {
  local jobs
  jobs=$(squeue --noheader) && [[ -z $jobs ]]
}

# start_cluster FOLDER
start_cluster() {
  local folder=$1
  hostname localhost
  ip link set lo up
  # Slurm resolves names with AI_ADDRCONFIG, for which 127.0.0.1 alone counts as no address.
  ip address add 127.0.0.2/8 dev lo

  mkdir -p "$folder"/{state,spool}
  export SLURM_CONF=$folder/slurm.conf
  # cred_expire is also the pause before a requeued job starts again. The node claims six
  # processors, whatever it has, so that three shards run at once.
  cat >"$SLURM_CONF" <<CONF
ClusterName=recipes
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$folder/munge.socket,cred_expire=10
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost CPUs=6
PartitionName=all Nodes=localhost Default=YES
CONF

  mungekey --create --keyfile "$folder/munge.key"
  # Without --force it refuses a socket in a folder that other users cannot enter.
  munged --foreground --force --key-file "$folder/munge.key" --socket "$folder/munge.socket" \
    --pid-file "$folder/munged.pid" --seed-file "$folder/munged.seed" &>"$folder/munged.log" &
  daemons+=($!)
  await munged test -S "$folder/munge.socket"
  slurmctld -D &>"$folder/slurmctld.log" &
  daemons+=($!)
  slurmd -D &>"$folder/slurmd.log" &
  daemons+=($!)
  await "the node" node_is_idle
}

stop_cluster() {
  ((${#daemons[@]})) || return 0
  kill "${daemons[@]}" 2>/dev/null || true
  wait "${daemons[@]}" || true
}
