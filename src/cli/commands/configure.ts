import { BlockList, isIPv4 } from 'node:net';
import { join } from 'node:path';
import { type Site, writeDeployment } from '../../app/deployment.ts';
import { invalid } from '../../platform/errors.ts';
import { type Command, numberOption, parseCall, requiredOption, UsageError } from '../command.ts';

export const usage =
  '目录 --domain 域名 --network 内网网段 --web 地址,… --worker 地址,… --database 地址,地址,地址 [--processes 4] [--memory 32]';
export const purpose = '为每台服务器生成 nginx、systemd、etcd 和 Patroni 的配置';

function readSite(options: Record<string, string | undefined>): Site {
  const [domain, network] = [requiredOption('domain', options.domain), requiredOption('network', options.network)];
  if (!/^[a-z\d]([a-z\d.-]*[a-z\d])?$/i.test(domain))
    throw new UsageError('--domain 应为不带 https:// 的域名，如 zk.example.cn');
  const [, start = '', bits] = /^(.+)\/([12]?\d|3[0-2])$/.exec(network) ?? [];
  if (!isIPv4(start)) throw new UsageError('--network 应为 IPv4 网段，如 10.0.0.0/24');
  const range = new BlockList();
  range.addSubnet(start, Number(bits));
  const addresses = (name: string): string[] => {
    const list = requiredOption(name, options[name]).split(/\s*[,，]\s*/);
    const wrong = list.find((address) => !isIPv4(address) || !range.check(address));
    if (wrong !== undefined) throw new UsageError(`--${name} 中的“${wrong}”不是 ${network} 内的 IPv4 地址`);
    if (new Set(list).size < list.length) throw new UsageError(`--${name} 中有重复的地址`);
    return list;
  };
  const servers = { web: addresses('web'), worker: addresses('worker'), database: addresses('database') };
  if (servers.database.length !== 3) throw new UsageError('--database 应为三台数据库服务器的地址');
  return {
    domain,
    network,
    ...servers,
    processes: numberOption('processes', options.processes ?? '4', 1, 64),
    gigabytes: numberOption('memory', options.memory ?? '32', 1, 1024),
  };
}

export const run: Command = async (args) => {
  const names = ['domain', 'network', 'web', 'worker', 'database', 'processes', 'memory'];
  const { operands, options } = parseCall(args, 1, names);
  const [folder, site] = [operands[0]!, readSite(options)];
  try {
    for (const { name, address } of writeDeployment(folder, site))
      console.error(`${address.padEnd(15)}  ${join(folder, name)}`);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall ? invalid('unwritable', `无法写入 ${folder}：${message}`) : error;
  }
  console.error(`请把各目录中的 etc 复制到对应的服务器。${join(folder, 'secrets')} 里是密码和备份口令，请另行妥善保存`);
  return 0;
};
