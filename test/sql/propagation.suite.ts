import type { Propagation } from "beanwire/sql";
import type { Database } from "../support/databases";
import { Boom, failureOf, type Workbench } from "./workbench";

const ILLEGAL = "IllegalTransactionStateException";

/** The rows left, then the error if there is one. */
type Outcome = string;

/** With no outer transaction: the work returns; the work throws. */
const ALONE: Record<Propagation, [Outcome, Outcome]> = {
  REQUIRED: ["inner", "Boom"],
  SUPPORTS: ["inner", "inner Boom"],
  MANDATORY: [ILLEGAL, ILLEGAL],
  REQUIRES_NEW: ["inner", "Boom"],
  NOT_SUPPORTED: ["inner", "inner Boom"],
  NEVER: ["inner", "inner Boom"],
  NESTED: ["inner", "Boom"],
};

const JOINED: Outcome[] = ["after before inner", "Boom", "UnexpectedRollbackException", "Boom"];

/** Inside one: both return; the inner throws through; the inner throws and is caught; the outer throws afterwards. */
const INSIDE: Record<Propagation, Outcome[]> = {
  REQUIRED: JOINED,
  SUPPORTS: JOINED,
  MANDATORY: JOINED,
  REQUIRES_NEW: ["after before inner", "Boom", "after before", "inner Boom"],
  NOT_SUPPORTED: ["after before inner", "inner Boom", "after before inner", "inner Boom"],
  NEVER: [ILLEGAL, ILLEGAL, "after before", ILLEGAL],
  NESTED: ["after before inner", "Boom", "after before", "Boom"],
};

const refused = (error: string) => [error, error, "after before", error];

const ONE_CONNECTION: Partial<typeof INSIDE> = {
  REQUIRES_NEW: refused("CannotCreateTransactionException"),
  NOT_SUPPORTED: refused("CannotGetJdbcConnectionException"),
};

const SCENES = [
  { title: "both return" },
  { title: "the inner throws", innerThrows: true },
  { title: "the inner throws and is caught", innerThrows: true, caught: true },
  { title: "the outer throws", outerThrows: true },
];

export function propagationSuite({ tx, add, names }: Workbench, { server }: Database) {
  const outcomeOf = async (work: Promise<unknown>) => {
    const error = await failureOf(work);
    return [...(await names()), ...(error ? [error.constructor.name] : [])].join(" ");
  };
  const inner = (propagation: Propagation, throws?: boolean) =>
    tx(propagation, async () => {
      await add("inner");
      if (throws) throw new Boom();
    });

  describe.each(Object.keys(ALONE) as Propagation[])("%s", (propagation) => {
    test.each([false, true])("alone, throwing: %s", async (throws) => {
      expect(await outcomeOf(inner(propagation, throws))).toBe(ALONE[propagation][Number(throws)]);
    });

    test.each(SCENES)("inside a transaction, when $title", async (scene) => {
      const outer = tx("REQUIRED", async () => {
        await add("before");
        const call = inner(propagation, scene.innerThrows);
        await (scene.caught ? failureOf(call) : call);
        await add("after");
        if (scene.outerThrows) throw new Boom();
      });
      const expected = (server ? undefined : ONE_CONNECTION[propagation]) ?? INSIDE[propagation];
      expect(await outcomeOf(outer)).toBe(expected[SCENES.indexOf(scene)]);
    });
  });

  test("a joined failure inside NESTED undoes only the NESTED part", async () => {
    const outer = tx("REQUIRED", async (status) => {
      await add("before");
      const error = await failureOf(tx("NESTED", () => failureOf(inner("REQUIRED", true))));
      expect(error.name).toBe("UnexpectedRollbackException");
      expect(status.isRollbackOnly()).toBe(false);
    });
    expect(await outcomeOf(outer)).toBe("before");
  });

  test("NESTED inside NESTED", async () => {
    const outer = tx("NESTED", () =>
      tx("NESTED", async () => {
        await add("kept");
        await failureOf(tx("NESTED", () => inner("NESTED").then(() => Promise.reject(new Boom()))));
      }),
    );
    expect(await outcomeOf(outer)).toBe("kept");
  });

  if (!server) {
    test("the error for a second connection says why", async () => {
      await expect(tx("REQUIRED", () => inner("REQUIRES_NEW"))).rejects.toThrow(/second connection.*only one/);
      await expect(tx("REQUIRED", () => tx("NOT_SUPPORTED", () => inner("REQUIRED")))).rejects.toThrow(/second conn/);
      expect(await tx("REQUIRED", () => tx("NOT_SUPPORTED", () => "no query"))).toBe("no query");
    });
  }
}
