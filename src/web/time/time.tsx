import type { VNode } from 'preact';
import { Heading } from '../components/states.js';

export function TimePage(): VNode {
  return <Heading title="Time" />;
}
