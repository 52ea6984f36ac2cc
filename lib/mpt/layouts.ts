/**
 * Every codeword of MPT 1327 section 5, in the one table that drives the encoder, the decoder and the types.
 *
 * A layout spells out bits 1 to 48 in sending order:
 *
 *     1           a fixed bit
 *     CHAN:10     a field of 10 bits; a name that comes twice is one field in two parts, the high part first
 *     FUNC=101    a field whose value tells this word from others; `x` stands for a bit that may be either
 */
import { frozen } from "../frozen.js";

/** Forward is from the site to the radios. Ahoys and requests share codes, so only the direction tells them apart. */
export type Direction = "forward" | "return";

const ADDRESSED = "1 PFIX:7 IDENT1:13 1";
const ALOHA = `${ADDRESSED} CAT=000 TYPE=00` as const;
const ALOHA_TAIL = "CHAN4:4 WT:3 RSVD:2 M:5 N:4";
const ACK = `${ADDRESSED} CAT=000 TYPE=01` as const;
const ACK_TAIL = "IDENT2:13 QUAL:1 N:4";
const ASK = `${ADDRESSED} CAT=000 TYPE=10` as const;
const MISCELLANY = "1 CAT=000 TYPE=11";
const BROADCAST = `SYS:15 ${MISCELLANY} FUNC=100` as const;
const DACK = "1 ATRANS:10 RTRANS:10 1 CAT=101 0";
const DAL_TAIL = "W/F:3 P/N:1 RSVD:2 DN:5 TNITEL:6 ITENUM:1";
const EXPEDITED = "SX:3 SPRE:7 CAUSE:8";
const SITH = "1 TRANS:10 USERDATA:10 1 CAT=101 11";

/** The first row that fits a word names it, so the commonest words come first and the catch-alls last. */
export const ADDRESS_LAYOUTS = frozen([
  ["ALH", "forward", `${ALOHA} FUNC=000 ${ALOHA_TAIL}`],
  ["GTC", "forward", "1 PFIX:7 IDENT1:13 0 D:1 CHAN:10 IDENT2:13 N:2"],
  ["ALHS", "forward", `${ALOHA} FUNC=001 ${ALOHA_TAIL}`],
  ["ALHD", "forward", `${ALOHA} FUNC=010 ${ALOHA_TAIL}`],
  ["ALHE", "forward", `${ALOHA} FUNC=011 ${ALOHA_TAIL}`],
  ["ALHR", "forward", `${ALOHA} FUNC=100 ${ALOHA_TAIL}`],
  ["ALHX", "forward", `${ALOHA} FUNC=101 ${ALOHA_TAIL}`],
  ["ALHF", "forward", `${ALOHA} FUNC=110 ${ALOHA_TAIL}`],

  ["BCAST", "forward", `1 SYSDEF=0000x ${BROADCAST} CHAN:10 SPARE:2 RSVD:6`],
  ["BCAST", "forward", `1 SYSDEF=00010 ${BROADCAST} PER:1 IVAL:5 PON:1 ID:1 RSVD:2 SPARE:8`],
  ["BCAST", "forward", `1 SYSDEF=00011 ${BROADCAST} RSVD:4 SPARE:14`],
  ["BCAST", "forward", `1 SYSDEF=0010x ${BROADCAST} CHAN:10 SPARE:2 RSVD:2 ADJSITE:4`],
  ["BCAST", "forward", `1 SYSDEF:5 ${BROADCAST} PARAMETERS:18`],

  ["ACK", "both", `${ACK} FUNC=000 ${ACK_TAIL}`],
  ["ACKI", "both", `${ACK} FUNC=001 ${ACK_TAIL}`],
  ["ACKQ", "both", `${ACK} FUNC=010 ${ACK_TAIL}`],
  ["ACKX", "both", `${ACK} FUNC=011 ${ACK_TAIL}`],
  ["ACKV", "both", `${ACK} FUNC=100 ${ACK_TAIL}`],
  ["ACKE", "both", `${ACK} FUNC=101 ${ACK_TAIL}`],
  ["ACKT", "both", `${ACK} FUNC=110 ${ACK_TAIL}`],
  ["ACKB", "both", `${ACK} FUNC=111 ${ACK_TAIL}`],

  ["RQS", "return", `${ASK} FUNC=000 IDENT2:13 DT:1 LEVEL:1 EXT:1 FLAG1:1 FLAG2:1`],
  ["RQX", "return", `${ASK} FUNC=010 IDENT2:13 RSVD:5`],
  ["RQT", "return", `${ASK} FUNC=011 IDENT2:13 SD:2 DIV:1 FLAG1:1 FLAG2:1`],
  ["RQE", "return", `${ASK} FUNC=100 IDENT2:13 D:1 RSVD:1 EXT:1 FLAG1:1 FLAG2:1`],
  ["RQR", "return", `${ASK} FUNC=101 INFO:15 RSVD:3`],
  ["RQQ", "return", `${ASK} FUNC=110 IDENT2:13 STATUS:5`],
  ["RQC", "return", `${ASK} FUNC=111 IDENT2:13 SLOTS:2 EXT:1 FLAG1:1 FLAG2:1`],

  ["AHY", "forward", `${ASK} FUNC=000 IDENT2:13 D:1 POINT:1 CHECK:1 E:1 AD:1`],
  ["AHYX", "forward", `${ASK} FUNC=010 IDENT2:13 RSVD:5`],
  ["AHYP", "forward", `${ASK} FUNC=101 IDENT2:13 RSVD:5`],
  ["AHYQ", "forward", `${ASK} FUNC=110 IDENT2:13 STATUS:5`],
  ["AHYC", "forward", `${ASK} FUNC=111 IDENT2:13 SLOTS:2 DESC:3`],

  ["MARK", "forward", `1 CHAN4:4 A:1 SYS:15 ${MISCELLANY} FUNC=000 B:18`],
  ["MAINT", "both", `1 PFIX:7 IDENT1:13 ${MISCELLANY} FUNC=001 CHAN:10 OPER:3 RSVD:5`],
  ["CLEAR", "forward", `1 CHAN:10 CONT:10 ${MISCELLANY} FUNC=010 RSVD:4 SPARE:2 REVS:12`],
  ["MOVE", "forward", `1 PFIX:7 IDENT1:13 ${MISCELLANY} FUNC=011 CONT:10 M:5 RSVD:2 SPARE:1`],

  ["SAMO", "forward", `${ADDRESSED} CAT=001 0 PARAMETERS:22`],
  ["SAMIU", "return", `${ADDRESSED} CAT=001 0 1 PARAMETERS:21`],
  ["SAMIS", "return", "1 PARAMETERS1:20 1 CAT=001 0 0 DESC:3 PARAMETERS2:18"],
  ["HEAD", "both", `${ADDRESSED} CAT=001 1 LEN:2 PFIX2:7 IDENT2:13`],

  ["RQD", "return", `${ADDRESSED} CAT=010 1 PORT:3 FAD:1 IDENT2:13 INTER:1 LEVEL:1 HADT:1 E:1 MODEM:1`],
  ["AHYD", "forward", `${ADDRESSED} CAT=010 1 PORT:3 RSVD:1 IDENT2:13 INTER:1 POINT:1 HADT:1 E:1 AD:1`],
  ["GTT", "forward", `${ADDRESSED} CAT=010 0 CHAN:10 O/R:1 RATE:1 TRANS:10`],
  ["DRUGI", "return", `${ADDRESSED} CAT=010 0 RNITEL:6 TNITEL:6 TRANS:10`],

  ["DACK+DAL", "forward", `${DACK} 0000 ${DAL_TAIL}`],
  ["DACK+DALG", "forward", `${DACK} 0001 ${DAL_TAIL}`],
  ["DACK+DALN", "forward", `${DACK} 0010 ${DAL_TAIL}`],
  ["DACK+GO", "both", `${DACK} 0011 RSVD:3 P/N:1 RSVD:1 RNITEL:6 TNITEL:6 ITENUM:1`],
  ["DACKZ", "both", `1 ATRANS:10 SPRE:10 1 CAT=101 0 0100 ${EXPEDITED}`],
  ["DACKD", "both", `${ADDRESSED} CAT=101 0 0101 RSVD:5 REASON:3 TRANS:10`],
  ["DAHY", "forward", "1 TRANS:10 RSVD:10 1 CAT=101 0 1000 RSVD:10 SPARE:8"],
  ["DRQG", "return", "1 TRANS:10 SPARE:7 RSVD:3 1 CAT=101 0 1010 RSVD:18"],
  ["DAHYZ", "forward", `1 SPRE:10 RSVD:10 1 CAT=101 0 1100 ${EXPEDITED}`],
  ["DRQZ", "return", `1 TRANS:10 SPRE:10 1 CAT=101 0 1100 ${EXPEDITED}`],
  ["DAHYX", "forward", `${ADDRESSED} CAT=101 0 1110 I/T:1 RESP:1 SPRE:3 TOC:3 TRANS:10`],
  ["DRQX", "return", `${ADDRESSED} CAT=101 0 1110 SPRE:5 TOC:3 TRANS:10`],
  ["RLA", "both", "1 TRANS:10 RSVD:10 1 CAT=101 0 1111 RSVD:12 SPARE:6"],
  ["SACK", "both", "1 ATRANS:10 EFLAGS:10 1 CAT=101 10 RSVD:2 EFLAGS:13 ONES:4 AD:1 ITENUM:1"],
  ["SITH", "both", `${SITH} I/G=0 MORE:1 LASTBIT:6 FRAGL:6 TNITEL:6 ITENUM:1`],
  ["SITH", "forward", `${SITH} I/G=1 MORE:1 LASTBIT:6 FRAGL:8 RSVD:4 ITENUM:1`],

  // The standard leaves these to each network.
  ["CUSTOM", "both", `${ASK} FUNC=001 PARAMETERS:18`],
  ["CUSTOM", "both", "1 PARAMETERS1:20 1 CAT=011 PARAMETERS2:23"],
  ["CUSTOM", "both", "1 PARAMETERS1:20 1 CAT=100 PARAMETERS2:23"],
  ["RESERVED", "both", "1 PARAMETERS1:20 PARAMETERS2:27"],
]);

/** Nothing in a data word says which of these it is: the address word before it does. */
export const DATA_LAYOUTS = frozen([
  ["system", "forward", "0 SYS:15 CCS:16 PREAMBLE:16"],
  ["raw", "both", "0 RSA:1 PARAMETERS:46"],
  ["caller", "forward", "0 FORM:3 RSVD:24 PFIX2:7 IDENT2:13"],
  ["status-sender", "forward", "0 RSVD:27 PFIX2:7 IDENT2:13"],
  ["diverted-address", "forward", "0 RSVD:26 GF:1 PFIXT:7 IDENTT:13"],
  ["diverted-telephone", "forward", "0 RSA:1 FCW:2 DIGITS:44"],
  ["diverted-exchange", "forward", "0 RSVD:10 SP=0 DIGITS:36"],
  ["diverted-exchange", "forward", "0 RSVD:10 SP=1 RSVD:21 EXCHANGE:2 NUMBER:13"],
  ["dialled", "return", "0 RSVD:3 DIGITS:44"],
  ["error-flags", "both", "0 ONES:4 EFLAGS:40 RSVD:3"],
]);
