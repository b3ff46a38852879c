// Kills the process at the moment that it writes the text in DIE_ON to stderr.
const write = process.stderr.write.bind(process.stderr);

process.stderr.write = (text, ...rest) => {
  if (String(text).includes(process.env.DIE_ON)) process.kill(process.pid, "SIGKILL");
  return write(text, ...rest);
};
