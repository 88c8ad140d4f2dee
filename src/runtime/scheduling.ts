// The classes behind the task namespace. Bean files and compiled contexts load them from here by name.
export { AnnotationScheduling } from "../aop/scheduling/annotation-scheduling";
export { ScheduledTask, TaskRunner, TaskScheduler } from "../aop/scheduling/task-runner";
