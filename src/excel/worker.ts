import { expose } from "comlink";
import { taskRunner } from "../jobs/tasks";

expose(taskRunner());
