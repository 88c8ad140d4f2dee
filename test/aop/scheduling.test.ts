import { log } from "../../fixtures/aop/log";
import { aspect, start } from "./support";

const BEGIN = new Date(2030, 0, 1).getTime();
const DAY = 86_400_000;

beforeEach(() => jest.useFakeTimers({ now: BEGIN }));
afterEach(() => jest.useRealTimers());

function schedule(trigger: string, job = "", options = {}) {
  const context = start(
    `<bean id="job" class="jobs.Job" ${job}/><task:scheduler id="pool" pool-size="4"/>
    <task:scheduled-tasks scheduler="pool"><task:scheduled ref="job" method="run" ${trigger}/></task:scheduled-tasks>`,
    options,
  );
  const { starts } = context.getBean("job");
  return { context, starts: () => starts.map((time) => time - BEGIN) };
}

test.each([
  [`fixed-delay="100" initial-delay="10"`, 30, 300, [10, 140, 270]],
  [`fixed-rate="100"`, 30, 250, [0, 100, 200]],
  [`cron="0/2 * * * * ?"`, 0, 5000, [2000, 4000]],
  [`cron="* * * * * *"`, 2500, 7500, [1000, 4000, 7000]],
  [`cron="0 0 0 13 * FRI"`, 0, 300 * DAY, [new Date(2030, 8, 13).getTime() - BEGIN]],
  [`cron="-"`, 0, DAY, []],
])("%s, with runs of %d ms", async (trigger, takes, span, expected) => {
  const { starts } = schedule(trigger, `p:takes="${takes}"`);
  await jest.advanceTimersByTimeAsync(span);
  expect(starts()).toEqual(expected);
});

test("a run that outlasts its rate is never overlapped", async () => {
  const { starts } = schedule(`fixed-rate="10"`, `p:takes="100"`);
  await jest.advanceTimersByTimeAsync(350);
  expect(starts().map((time) => Math.floor(time / 100))).toEqual([0, 1, 2, 3]);
});

test("a throw is reported each time, and the task goes on", async () => {
  const onWarning = jest.fn();
  const { starts } = schedule(`fixed-delay="100"`, `p:fails="true"`, { onWarning });
  await jest.advanceTimersByTimeAsync(250);
  expect(starts()).toHaveLength(3);
  expect(onWarning.mock.calls.map(([{ code, cause }]) => `${code} ${cause.message}`)).toEqual(
    Array(3).fill("task-failed broken"),
  );
});

test("closing waits for the run under way, destroys the bean afterwards, and leaves no timer", async () => {
  const { context, starts } = schedule(`fixed-delay="10"`, `p:takes="100"`);
  await jest.advanceTimersByTimeAsync(50);
  const closing = context.close();
  await jest.advanceTimersByTimeAsync(1000);
  await closing;
  expect([starts(), log, jest.getTimerCount()]).toEqual([[0], ["ran", "destroyed"], 0]);
});

test("stop() pauses the tasks and start() resumes them", async () => {
  const { context, starts } = schedule(`fixed-delay="100" initial-delay="10"`);
  await context.stop();
  await jest.advanceTimersByTimeAsync(500);
  await context.start();
  await jest.advanceTimersByTimeAsync(50);
  expect(starts()).toEqual([510]);
});

test("the decorator takes placeholders from a configurer, and its calls are advised", async () => {
  start(`<bean id="reports" class="jobs.Reports"/><bean id="spy" class="advice.Spy"/><task:annotation-driven/>
    <bean class="org.springframework.beans.factory.config.PropertyPlaceholderConfigurer">
      <property name="properties"><props><prop key="reports.delay">100</prop></props></property>
    </bean>${aspect(`<aop:before method="note" pointcut="bean(reports)"/>`)}`);
  await jest.advanceTimersByTimeAsync(200);
  expect(log).toEqual(["spy send", "sent", "spy send", "sent"]);
});
