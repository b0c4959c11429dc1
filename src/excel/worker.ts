import { expose } from "comlink";
import { taskRunner } from "../jobs/tasks";
import "./highs";

expose(taskRunner());
