import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import { taskRunner } from "../jobs/tasks";
import "./highs";

if (parentPort) expose(taskRunner(), nodeEndpoint(parentPort));
