import type { Example } from "../protocol";

/** The examples that answer each question, by the numbers that start their names. */
const questions: Record<string, string[]> = {
  "Where do I start?": ["01", "02", "02b", "03"],
  "Will it arrive in time?": ["06", "08", "16", "19"],
  "What if something fails?": ["04", "05", "15", "18"],
  "How dependable is it?": ["09", "10"],
  "Does signalling stay safe?": ["11", "12", "13", "20"],
  "Can I use my own data and code?": ["07", "14", "17"],
};

const otherwise = "What else is there?";

export function byQuestion(examples: Example[]) {
  const questionOf = ({ name }: Example) =>
    Object.keys(questions).find((question) => questions[question]?.includes(name.split("-")[0] ?? "")) ?? otherwise;
  return [...Object.keys(questions), otherwise]
    .map((question) => ({ question, examples: examples.filter((example) => questionOf(example) === question) }))
    .filter((group) => group.examples.length > 0);
}
