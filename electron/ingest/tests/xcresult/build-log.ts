import type { Severity } from '#shared/build';
import { sectionOf, type Message, type Section } from '../../builds/activity-log/section';
import { numberOf, objectOf, textOf, type JsonObject } from '../../profiles/interchange/json-values';
import { dateOf, objectsOf, placeOfUrl } from '../results/values';

/** From an `ActivityLogSection`, whose depth its decoder has limited. */
export const sectionFrom = (fields: JsonObject): Section =>
  sectionOf({
    domain: textOf(fields.domainType),
    title: textOf(fields.title),
    subtitle: textOf(fields.subtitle),
    commandDetails: textOf(fields.commandDetails),
    start: (dateOf(fields.startTime) ?? NaN) / 1000,
    // A zero is left out.
    duration: numberOf(fields.duration ?? 0),
    text: textOf(fields.emittedOutput),
    result: textOf(fields.result),
    isFailed: fields.result === 'failed',
    isCancelled: fields.result === 'cancelled',
    messages: objectsOf(fields.messages).map(messageFrom),
    attachments: objectsOf(fields.attachments).map(({ identifier, data }) => ({
      identifier: textOf(identifier),
      json: textOf(data),
    })),
    subsections: objectsOf(fields.subsections).map(sectionFrom),
  });

function messageFrom(fields: JsonObject): Message {
  const isFromAnalyzer = /analyzer/i.test(textOf(fields['_type']) + textOf(fields.type));
  // The arrows of an analyzer's path have no place of their own.
  const steps = objectsOf(fields.steps).filter(({ location }) => location);
  return {
    title: textOf(fields.title) || textOf(fields.description),
    severity: severityOf(textOf(fields.type), isFromAnalyzer),
    category: textOf(fields.category) || textOf(fields.resultType),
    place: placeOfUrl(objectOf(fields.location).url),
    isFromAnalyzer,
    submessages: [...steps, ...objectsOf(fields.annotations)].map((note) => ({
      ...messageFrom(note),
      severity: 'note',
    })),
  };
}

function severityOf(type: string, isFromAnalyzer: boolean): Severity {
  if (type === 'error') return 'error';
  return type === 'warning' || isFromAnalyzer ? 'warning' : 'note';
}
