import { type Job, runJob } from "./jobs.js";

process.on("message", (job: Job) => process.send?.(runJob(job)));
