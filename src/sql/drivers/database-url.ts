import { isSecretName } from "../../errors/secrets";
import { didYouMean } from "../../errors/suggest";
import { invalidSetting, LONGEST_DELAY } from "../failures";

export type Dialect = "postgresql" | "mysql";

export interface DatabaseUrl {
  readonly dialect: Dialect;
  readonly host?: string;
  readonly port?: number;
  readonly database?: string;
  readonly user?: string;
  readonly password?: string;
  readonly parameters: readonly (readonly [name: string, value: string])[];
}

export interface Credentials {
  readonly username?: string;
  readonly password?: string;
}

const DIALECTS = new Map<string, Dialect>([
  ["postgresql", "postgresql"],
  ["postgres", "postgresql"],
  ["mysql", "mysql"],
  ["mariadb", "mysql"],
]);

const ESCAPE_HINT = "Percent-encode special characters, or give the password in the password property.";

// No message here quotes the URL: a password with a stray "/" or "?" in it could be in any part.
function badUrl(reason: string): Error {
  return invalidSetting(`The database URL ${reason}`);
}

function decode(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    throw badUrl(`has a "%" that starts no escape. ${ESCAPE_HINT}`);
  }
}

/** Reads `jdbc:postgresql://host:5432/name?a=b`, the same for MySQL and MariaDB, and each without `jdbc:`. */
export function parseDatabaseUrl(text: string): DatabaseUrl {
  const [, scheme = "", rest = ""] = /^(?:jdbc:)?(\w+):(.*)$/is.exec(text.trim()) ?? [];
  const dialect = DIALECTS.get(scheme.toLowerCase());
  if (!dialect) {
    throw badUrl(
      "must start with jdbc:postgresql:, jdbc:mysql:, jdbc:mariadb:, postgresql:, postgres:, mysql: or mariadb:.",
    );
  }
  // `jdbc:postgresql:name` is a database on this machine.
  const located = dialect === "postgresql" && /^[^:/?]*($|\?)/.test(rest) ? `///${rest}` : rest;
  const url = located.startsWith("//") && URL.canParse(`db:${located}`) ? new URL(`db:${located}`) : undefined;
  if (!url || /[,;=()]/.test(url.host) || /[@;&=]/.test(url.pathname) || located.includes("#")) {
    throw badUrl(`must have the form ${scheme}://host:port/database?name=value, with one host. ${ESCAPE_HINT}`);
  }
  const parameters = url.search
    .slice(1)
    .split("&")
    .filter((pair) => pair !== "")
    .map((pair): [string, string] => {
      const [name = "", ...value] = pair.split("=");
      return [name.trim(), decode(value.join("=")) ?? ""];
    });
  return {
    dialect,
    host: decode(url.hostname.replace(/^\[(.*)\]$/, "$1")),
    port: url.port === "" ? undefined : Number(url.port),
    database: decode(url.pathname.slice(1)),
    user: decode(url.username),
    password: decode(url.password),
    parameters,
  };
}

/** One URL parameter's text, with readers that name it when they refuse it. */
export class Parameter {
  constructor(
    private readonly name: string,
    readonly text: string,
  ) {}

  refuse(reason: string): never {
    throw badUrl(`parameter "${this.name}" ${reason}`);
  }

  /** The choice that the text spells, in any case. */
  oneOf<const T extends string>(...choices: T[]): T {
    const choice = choices.find((each) => each.toLowerCase() === this.text.toLowerCase());
    return choice ?? this.refuse(`is supported only as ${choices.join(" or ")}.`);
  }

  boolean(): boolean {
    return this.oneOf("true", "false") === "true";
  }

  wholeNumber(factor = 1): number {
    const value = Number(this.text) * factor;
    return /^\d+$/.test(this.text) && value <= LONGEST_DELAY ? value : this.refuse("must be a whole number in range.");
  }
}

export type ParameterTable<Settings> = Readonly<Record<string, (parameter: Parameter) => Partial<Settings>>>;

export type Address = Pick<DatabaseUrl, "host" | "port" | "database" | "user" | "password">;

const CREDENTIALS: ParameterTable<Address> = {
  user: ({ text }) => ({ user: text }),
  password: ({ text }) => ({ password: text }),
};

/** What the URL says, with each parameter read through `table`. The properties win over the URL's credentials. */
export function settingsFrom<Settings>(
  url: DatabaseUrl,
  credentials: Credentials,
  table: ParameterTable<Settings>,
): Address & Partial<Settings> {
  const { dialect, parameters, ...address } = url;
  const readers = new Map(Object.entries({ ...CREDENTIALS, ...table }));
  let settings = address as Address & Partial<Settings>;
  parameters.forEach(([name, text], index) => {
    const read = readers.get(name);
    if (read) {
      settings = { ...settings, ...read(new Parameter(name, text)) };
      return;
    }
    const mayBeSecret = isSecretName(parameters[index - 1]?.[0]) || parameters.join().includes("@");
    const which = mayBeSecret ? `number ${index + 1}` : `"${name}"`;
    const hint = didYouMean(name, readers.keys()) || ` Remove it, or wrap a pool that you configure yourself.`;
    throw badUrl(`parameter ${which} is not supported for ${dialect}.${hint}`);
  });
  const user = credentials.username || settings.user;
  return { ...settings, user, password: credentials.password || settings.password };
}
