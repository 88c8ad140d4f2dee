import { z } from "zod";
import { Namespace, optional, required } from "../declarations";
import type { ElementNode } from "../nodes";
import type { ReaderContext } from "../reader-context";
import { addSettings, hasAll, mode, proxyTargetClass, registerOnce, settingsBean } from "./settings-beans";

const TASK_SETTINGS = {
  ref: "targetBeanName",
  method: "method",
  cron: "cron",
  "fixed-delay": "fixedDelay",
  "fixed-rate": "fixedRate",
  "initial-delay": "initialDelay",
};

const scheduler = optional("Has no effect: Node has one thread, and tasks take turns on it.");

/** Being a Lifecycle bean that starts by itself, it is created even though it is lazy. */
function registerRunner(element: ElementNode, context: ReaderContext): void {
  registerOnce(settingsBean("scheduling.TaskRunner", element, context), context);
}

export const task = new Namespace({
  prefix: "task",
  elements: {
    "scheduled-tasks": {
      description: "Methods of beans that are called again and again, until the context closes.",
      attributes: z.strictObject({ scheduler }),
      content: [{ elements: ["scheduled"], required: true }],
      parse(element, context) {
        registerRunner(element, context);
        for (const child of element.children) {
          if (!hasAll(child, context, "ref", "method") || child.damaged) continue;
          const definition = settingsBean("scheduling.ScheduledTask", child, context, TASK_SETTINGS);
          addSettings(definition, element, { scheduler: "schedulerBeanName" });
          context.registerWithGeneratedName(definition);
        }
      },
    },
    scheduled: {
      description: "One task. It takes one of cron, fixed-delay and fixed-rate.",
      attributes: z.strictObject({
        ref: required("The bean."),
        method: required("Its method, which takes no arguments."),
        cron: optional('Six fields, from seconds to the day of the week; or "-" for never.'),
        "fixed-delay": optional("Milliseconds from the end of one run to the start of the next."),
        "fixed-rate": optional("Milliseconds from start to start."),
        "initial-delay": optional("Milliseconds before the first run."),
      }),
    },
    "annotation-driven": {
      description: "Switches on the Scheduled decorator.",
      attributes: z.strictObject({ scheduler, "proxy-target-class": proxyTargetClass, mode }),
      parse(element, context) {
        registerRunner(element, context);
        registerOnce(settingsBean("scheduling.AnnotationScheduling", element, context), context);
      },
    },
    scheduler: {
      description: "Accepted so that other elements can name it. Tasks need no pool of threads.",
      attributes: z.strictObject({ id: required("The bean's name."), "pool-size": optional("Has no effect.") }),
      parse: (element, context) => settingsBean("scheduling.TaskScheduler", element, context),
    },
  },
  unsupported: ["executor"],
});
