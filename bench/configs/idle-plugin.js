// A plugin that does nothing, which is enough to send every request through Yoga.
export default { plugins: [{}] };
