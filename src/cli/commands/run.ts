import { InvalidArgumentError, type Command } from "commander";
import { collectSplit, setUp, withCommonFlags, type CommonFlags } from "../shared";

export interface RunFlags extends CommonFlags {
  readonly call?: readonly string[];
  readonly get?: readonly string[];
  readonly trace?: boolean;
  readonly watch?: boolean;
  readonly concurrency?: number;
  readonly closeTimeout?: number;
}

function positiveInteger(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(value);
}

/** Commander would take an argument of the call that starts with "-" for a flag; after "--" it lands among the files. */
function splitAtDashes(operands: readonly string[], flags: RunFlags): [files: readonly string[], flags: RunFlags] {
  const dashes = process.argv.indexOf("--", 2);
  const count = dashes < 0 || !flags.call ? 0 : process.argv.length - dashes - 1;
  if (count === 0) return [operands, flags];
  return [operands.slice(0, -count), { ...flags, call: [...flags.call!, ...operands.slice(-count)] }];
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run", { isDefault: true })
    .description("start the context, and close it when its work is done")
    .argument("[files...]", "bean files that load together, or a context of the config file")
    .option("--call <bean.method...>", "call a method with the arguments that follow, and print the result")
    .option("--get <bean>", "print a bean (repeatable)", collectSplit("\0"))
    .option("--trace", "show each bean's lifecycle stages with their times")
    .option("--watch", "restart when a file changes and the configuration is valid")
    .option("--concurrency <beans>", "start this many independent beans side by side", positiveInteger)
    .option("--close-timeout <ms>", "wait this long for any one bean to stop (default: 30000)", positiveInteger);
  withCommonFlags(command).action(async (operands: string[], given: RunFlags) => {
    const [files, flags] = splitAtDashes(operands, given);
    if (flags.watch) {
      const { runAndWatch } = require("../run/supervisor") as typeof import("../run/supervisor");
      return runAndWatch(files, flags);
    }
    const { runApplication } = require("../run/application") as typeof import("../run/application");
    await runApplication(setUp(files, flags), flags);
  });
}
