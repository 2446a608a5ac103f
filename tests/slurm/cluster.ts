import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function until(what, holds, seconds = 100) {
  const deadline = Date.now() + 1000 * seconds;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(250);
  }
}

const configuration = (folder, [controllerPort, nodePort], user) => `
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.sock
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/controller.pid
SlurmdPidFile=${folder}/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=debug Nodes=ALL Default=YES State=UP
`;

/** A Slurm of one node and two cores on loopback. It needs Debian's slurmctld, slurmd, slurm-client and munge. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'magnon-slurm-'));
  // munged wants a socket that all can reach, and a key that none can.
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool', 'munge']) mkdirSync(join(folder, name), { mode: 0o700 });
  const { username } = userInfo();
  const own = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH)_/.test(name));
  const env = {
    ...Object.fromEntries(own),
    PATH: `${process.env.PATH}:/usr/sbin`,
    SLURM_CONF: join(folder, 'slurm.conf'),
  };
  writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(2), username));

  const run = (program, ...words) =>
    execFileSync(program, words, { env, encoding: 'utf8', stdio: 'pipe' }).trim();
  const daemons = [];
  const startDaemon = (program, ...words) => {
    const child = spawn(program, words, { env, stdio: 'ignore' });
    daemons.unshift({
      child,
      closed: new Promise((resolve) => child.on('close', resolve).on('error', resolve)),
    });
  };
  const stopDaemons = async () => {
    for (const { child, closed } of daemons) {
      child.kill();
      await closed;
    }
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    run('mungekey', '-c', '-k', `${folder}/munge/key`);
    const files = ['key', 'pid', 'seed'].map((name) => `--${name}-file=${folder}/munge/${name}`);
    startDaemon('munged', '-F', `--socket=${folder}/munge.sock`, ...files);
    await until('munged', () => existsSync(`${folder}/munge.sock`), 20);
    startDaemon('slurmctld', '-D');
    startDaemon('slurmd', '-D', '-N', 'localhost');
    await until('an idle node', () => run('sinfo', '-h', '-o', '%t') === 'idle', 30);
  } catch (error) {
    await stopDaemons();
    throw error;
  }
  async function stop() {
    try {
      run('scancel', '--user', username);
      await until('an empty queue', () => run('squeue', '-h') === '', 40);
    } finally {
      await stopDaemons();
    }
  }
  return { folder, env, run, stop };
}
