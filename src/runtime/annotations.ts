// The processors behind the decorators. Bean files and compiled contexts load them from here by name.
export { AnnotationProcessor, AutoConfigurer, ComponentScanner } from "../decorators/processors";
