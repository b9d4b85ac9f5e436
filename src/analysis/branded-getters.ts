/**
 * The names of built-in getters that throw, or give a rejected promise, when they are read from an object that only
 * inherits them, such as a prototype. Those that `locations.ts` takes to be computed are not repeated here.
 */
const ECMASCRIPT = 'disposed immutable';

const INTL = `baseName calendar calendars caseFirst collation collations compare firstDayOfWeek format hourCycle hourCycles
  language numberingSystem numberingSystems numeric region script textInfo timeZones variants weekInfo`;

const TEMPORAL = `blank calendarId day dayOfWeek dayOfYear days daysInMonth daysInWeek daysInYear epochMilliseconds
  epochNanoseconds era eraYear hour hours hoursInDay inLeapYear microsecond microseconds millisecond milliseconds minute
  minutes month monthCode months monthsInYear nanosecond nanoseconds offset offsetNanoseconds second seconds sign
  timeZoneId weekOfYear weeks year yearOfWeek years`;

/** Of the global classes of Node 20. */
const NODE = `aborted algorithm body bodyUsed bubbles byobRequest cache cancelBubble cancelable closed code composed
  connectEnd connectStart credentials currentTarget data decodedBodySize defaultPrevented desiredSize destination detail
  domainLookupEnd domainLookupStart duplex duration encodedBodySize encoding entryType eventPhase exports extractable
  fatal fetchStart headers highWaterMark ignoreBOM initiatorType integrity isHistoryNavigation isReloadNavigation
  keepalive lastEventId lastModified locked message method mode name nextHopProtocol ok onabort onmessage onmessageerror
  onresourcetimingbufferfull parent ports readable ready reason redirect redirectEnd redirectStart redirected referrer
  referrerPolicy requestStart responseEnd responseStart returnValue searchParams secureConnectionStart signal srcElement
  startTime status statusText subtle target timeOrigin timeStamp transferSize type url usages value view workerStart
  writable`;

/** What Node 26 has besides. */
const LATER_NODE = `binaryType bufferedAmount colno contentEncoding contentType deliveryType error extensions filename
  finalResponseHeadersStart firstInterimResponseStart hardwareConcurrency hasRegExpGroups languages lineno locks onclose
  onerror onopen platform quota readyState renderBlockingStatus requested responseStatus stack userAgent wasClean`;

export const BRANDED_GETTERS = [ECMASCRIPT, INTL, TEMPORAL, NODE, LATER_NODE].flatMap((names) => names.split(/\s+/));
