/**
 * The ITU call sign series of 1995, from Annex A of the Project 25 identity guidelines, in RAD50 order.
 * It is one string so that it stays in flash whole and costs no object a row. The columns are fixed: series, mark, holder.
 *
 *     &  provisional     +  block split at the third character     *  international organisation
 *     #  not allocated   %  the holder also has the digits 2 to 9 in second place
 */
export const SERIES_TABLE = `
AAA-ALZ   United States of America
AMA-AOZ   Spain
APA-ASZ   Pakistan, Islamic Rep. of
ATA-AWZ   India, Rep. of
AXA-AXZ   Australia
AYA-AZZ   Argentine Rep.
A2A-A2Z   Botswana, Rep. of
A3A-A3Z   Tonga, Kingd. of
A4A-A4Z   Oman, Sultanate of
A5A-A5Z   Bhutan, Kingd. of
A6A-A6Z   United Arab Emirates
A7A-A7Z   Qatar, State of
A8A-A8Z   Liberia, Rep. of
A9A-A9Z   Bahrain, State of
BAA-BZZ % China, People's Rep. of
CAA-CEZ   Chile
CFA-CKZ   Canada
CLA-CMZ   Cuba
CNA-CNZ   Morocco, Kingd. of
COA-COZ   Cuba
CPA-CPZ   Bolivia, Rep. of
CQA-CUZ   Portugal
CVA-CXZ   Uruguay, E. Rep. of
CYA-CZZ   Canada
C2A-C2Z   Nauru, Rep. of
C3A-C3Z   Andorra, Principality of
C4A-C4Z   Cyprus, Rep. of
C5A-C5Z   Gambia, Rep. of
C6A-C6Z   Bahamas, Commonw. of
C7A-C7Z * World Meteorol. Org.
C8A-C9Z   Mozambique, Rep. of
DAA-DRZ   Germany, Fed. Rep. of
DSA-DTZ   Korea, Rep. of
DUA-DZZ   Philippines, Rep. of
D2A-D3Z   Angola, People's Rep. of
D4A-D4Z   Cape Verde, Rep. of
D5A-D5Z   Liberia, Rep. of
D6A-D6Z   Comoros, Fed. Rep. of
D7A-D9Z   Korea, Rep. of
EAA-EHZ   Spain
EIA-EJZ   Ireland
EKA-EKZ   Armenia, Rep. of
ELA-ELZ   Liberia, Rep. of
EMA-EOZ   Ukraine
EPA-EQZ   Iran, Islamic Rep. of
ERA-ERZ   Moldova, Rep. of
ESA-ESZ   Estonia, Rep. of
ETA-ETZ   Ethiopia
EUA-EWZ   Belarus, Rep. of
EXA-EXZ   Kyrgyz Rep.
EYA-EYZ   Tajikistan, Rep. of
EZA-EZZ   Turkmenistan
E2A-E2Z   Thailand
E3A-E3Z   Eritrea
E4A-E9Z & Palestinian Authority
FAA-FZZ % France
GAA-GZZ % United Kingdom
HAA-HAZ   Hungary, Rep. of
HBA-HBZ   Switzerland, Conf. of
HCA-HDZ   Ecuador
HEA-HEZ   Switzerland, Conf. of
HFA-HFZ   Poland, Rep. of
HGA-HGZ   Hungary, Rep. of
HHA-HHZ   Haiti, Rep. of
HIA-HIZ   Dominican Rep.
HJA-HKZ   Colombia, Rep. of
HLA-HLZ   Korea, Rep. of
HMA-HMZ   Korea, Dem. Rep. of
HNA-HNZ   Iraq, Rep. of
HOA-HPZ   Panama, Rep. of
HQA-HRZ   Honduras, Rep. of
HSA-HSZ   Thailand
HTA-HTZ   Nicaragua
HUA-HUZ   El Salvador, Rep. of
HVA-HVZ   Vatican City State
HWA-HYZ   France
HZA-HZZ   Saudi Arabia, Kingd. of
H2A-H2Z   Cyprus, Rep. of
H3A-H3Z   Panama, Rep. of
H4A-H4Z   Solomon Islands
H6A-H7Z   Nicaragua
H8A-H9Z   Panama, Rep. of
IAA-IZZ % Italy
JAA-JSZ   Japan
JTA-JVZ   Mongolia
JWA-JXZ   Norway
JYA-JYZ   Jordan, Hash. Kingd. of
JZA-JZZ   Indonesia, Rep. of
J2A-J2Z   Djibouti, Rep. of
J3A-J3Z   Grenada
J4A-J4Z   Greece
J5A-J5Z   Guinea-Bissau, Rep. of
J6A-J6Z   Saint Lucia
J7A-J7Z   Dominica, Commonw. of
J8A-J8Z   St. Vincent & Grenadines
J9A-J9Z # (Not Allocated)
KAA-KZZ % United States of America
LAA-LNZ   Norway
LOA-LWZ   Argentine Rep.
LXA-LXZ   Luxembourg
LYA-LYZ   Lithuania, Rep. of
LZA-LZZ   Bulgaria, Rep. of
L2A-L9Z   Argentine Rep.
MAA-MZZ % United Kingdom
NAA-N9Z % United States of America
OAA-OCZ   Peru
ODA-ODZ   Lebanon
OEA-OEZ   Austria
OFA-OJZ   Finland
OKA-OLZ   Czech Rep.
OMA-OMZ   Slovak Rep.
ONA-OTZ   Belgium
OUA-OZZ   Denmark
O2A-O9Z # (Not assigned)
PAA-PIZ   Netherlands, Kingd. of
PJA-PJZ   Netherlands Antilles
PKA-POZ   Indonesia, Rep. of
PPA-PYZ   Brazil, Federative Rep. of
PZA-PZZ   Suriname, Rep. of
P2A-P2Z   Papua New Guinea
P3A-P3Z   Cyprus, Rep. of
P4A-P4Z   Aruba
P5A-P9Z   Korea, Dem. P. Rep. of
QAA-QZZ # (Reserved for Q signals)
RAA-RZZ % Russian Federation
SAA-SMZ   Sweden
SNA-SRZ   Poland, Rep. of
SSA-SSM + Egypt, Arab Rep. of
SSN-SSZ + Sudan, Rep. of
STA-STZ   Sudan, Rep. of
SUA-SUZ   Egypt, Arab Rep. of
SVA-SZZ   Greece
S2A-S3Z   Bangladesh, P. Rep. of
S5A-S5Z   Slovenia, Rep. of
S6A-S6Z   Singapore, Rep. of
S7A-S7Z   Seychelles, Rep. of
S8A-S8Z   South Africa, Rep. of
S9A-S9Z   Sao Tome and Principe
TAA-TCZ   Turkey
TDA-TDZ   Guatemala, Rep. of
TEA-TEZ   Costa Rica
TFA-TFZ   Iceland
TGA-TGZ   Guatemala, Rep. of
THA-THZ   France
TIA-TIZ   Costa Rica
TJA-TJZ   Cameroon, Rep. of
TKA-TKZ   France
TLA-TLZ   Central African Rep.
TMA-TMZ   France
TNA-TNZ   Congo, Rep. of
TOA-TQZ   France
TRA-TRZ   Gabonese Rep.
TSA-TSZ   Tunisia
TTA-TTZ   Chad, Rep. of
TUA-TUZ   Cote d'Ivoire, Rep. of
TVA-TXZ   France
TYA-TYZ   Benin, Rep. of
TZA-TZZ   Mali, Rep. of
T2A-T2Z   Tuvalu
T3A-T3Z   Kiribati, Rep. of
T4A-T4Z   Cuba
T5A-T5Z   Somali Dem. Rep.
T6A-T6Z   Afghanistan, Islamic State of
T7A-T7Z   San Marino, Rep. of
T8A-T8Z   Palau, Rep. of
T9A-T9Z   Bosnia and Herzegovina
UAA-UIZ % Russian Federation
UJA-UMZ   Uzbekistan, Rep. of
UNA-UQZ   Kazakhstan, Rep. of
URA-UZZ   Ukraine
VAA-VGZ   Canada
VHA-VNZ   Australia
VOA-VOZ   Canada
VPA-VQZ   United Kingdom
VRA-VRZ & China, People's Rep. of
VSA-VSZ   United Kingdom
VTA-VWZ   India, Rep. of
VXA-VYZ   Canada
VZA-VZZ   Australia
V2A-V2Z   Antigua and Barbuda
V3A-V3Z   Belize
V4A-V4Z   Saint Kitts and Nevis
V5A-V5Z   Namibia, Rep. of
V6A-V6Z   Micronesia, Fed. States of
V7A-V7Z   Marshall Islands, Rep. of
V8A-V8Z   Brunei Darussalam
V9A-V9Z # (Not Allocated)
WAA-WZZ % United States of America
XAA-XIZ   Mexico
XJA-XOZ   Canada
XPA-XPZ   Denmark
XQA-XRZ   Chile
XSA-XSZ   China, People's Rep. of
XTA-XTZ   Burkina Faso
XUA-XUZ   Cambodia, Kingd. of
XVA-XVZ   Viet Nam, Soc. Rep. of
XWA-XWZ   Lao People's Dem. Rep.
XXA-XXZ   Portugal
XYA-XZZ   Myanmar, Union of
X2A-X9Z # (Not Allocated)
YAA-YAZ   Afghanistan, Islamic State of
YBA-YHZ   Indonesia, Rep. of
YIA-YIZ   Iraq, Rep. of
YJA-YJZ   Vanuatu, Rep. of
YKA-YKZ   Syrian Arab Rep.
YLA-YLZ   Latvia, Rep. of
YMA-YMZ   Turkey
YNA-YNZ   Nicaragua
YOA-YRZ   Romania
YSA-YSZ   El Salvador, Rep. of
YTA-YUZ   Yugoslavia, Fed. Rep. of
YVA-YYZ   Venezuela, Rep. of
YZA-YZZ   Yugoslavia, Fed. Rep. of
Y2A-Y9Z   Germany, Fed. Rep. of
ZAA-ZAZ   Albania, Rep. of
ZBA-ZJZ   United Kingdom
ZKA-ZMZ   New Zealand
ZNA-ZOZ   United Kingdom
ZPA-ZPZ   Paraguay, Rep. of
ZQA-ZQZ   United Kingdom
ZRA-ZUZ   South Africa, Rep. of
ZVA-ZZZ   Brazil, Federative Rep. of
Z2A-Z2Z   Zimbabwe, Rep. of
Z3A-Z3Z   Macedonia
Z4A-Z9Z # (Not Allocated)
2AA-2ZZ   United Kingdom
3AA-3AZ   Monaco, Principality of
3BA-3BZ   Mauritius, Rep. of
3CA-3CZ   Equatorial Guinea, Rep. of
3DA-3DM + Swaziland, Kingd. of
3DN-3DZ + Fiji, Rep. of
3EA-3FZ   Panama, Rep. of
3GA-3GZ   Chile
3HA-3UZ   China, People's Rep. of
3VA-3VZ   Tunisia
3WA-3WZ   Viet Nam, Soc. Rep. of
3XA-3XZ   Guinea, Rep. of
3YA-3YZ   Norway
3ZA-3ZZ   Poland, Rep. of
4AA-4CZ   Mexico
4DA-4IZ   Philippines, Rep. of
4JA-4KZ   Azerbaijani Rep.
4LA-4LZ   Georgia, Rep. of
4MA-4MZ   Venezuela, Rep. of
4NA-4OZ   Yugoslavia, Fed. Rep. of
4PA-4SZ   Sri Lanka, Dem. Soc. Rep.
4TA-4TZ   Peru
4UA-4UZ * United Nations
4VA-4VZ   Haiti, Rep. of
4WA-4WZ & East Timor (UN Authority)
4XA-4XZ   Israel, State of
4YA-4YZ * Int'l Civil Aviation Org.
4ZA-4ZZ   Israel, State of
5AA-5AZ   Libya
5BA-5BZ   Cyprus, Rep. of
5CA-5GZ   Morocco, Kingd. of
5HA-5IZ   Tanzania, United Rep. of
5JA-5KZ   Colombia, Rep. of
5LA-5MZ   Liberia, Rep. of
5NA-5OZ   Nigeria, Fed. Rep. of
5PA-5QZ   Denmark
5RA-5SZ   Madagascar, Dem. Rep. of
5TA-5TZ   Mauritania, Islamic Rep. of
5UA-5UZ   Niger, Rep. of
5VA-5VZ   Togolese Rep.
5WA-5WZ   W. Samoa, Indep. State of
5XA-5XZ   Uganda, Rep. of
5YA-5ZZ   Kenya, Rep. of
6AA-6BZ   Egypt, Arab Rep. of
6CA-6CZ   Syrian Arab Rep.
6DA-6JZ   Mexico
6KA-6NZ   Korea, Rep. of
6OA-6OZ   Somali Dem. Rep.
6PA-6SZ   Pakistan, Islamic Rep. of
6TA-6UZ   Sudan, Rep. of
6VA-6WZ   Senegal, Rep. of
6XA-6XZ   Madagascar, Dem. Rep. of
6YA-6YZ   Jamaica
6ZA-6ZZ   Liberia, Rep. of
7AA-7IZ   Indonesia, Rep. of
7JA-7NZ   Japan
7OA-7OZ   Yemen, Rep. of
7PA-7PZ   Lesotho, Kingd. of
7QA-7QZ   Malawi
7RA-7RZ   Algeria, P. Dem. Rep. of
7SA-7SZ   Sweden
7TA-7YZ   Algeria, P. Dem. Rep. of
7ZA-7ZZ   Saudi Arabia, Kingd. of
8AA-8IZ   Indonesia, Rep. of
8JA-8NZ   Japan
8OA-8OZ   Botswana, Rep. of
8PA-8PZ   Barbados
8QA-8QZ   Maldives, Rep. of
8RA-8RZ   Guyana
8SA-8SZ   Sweden
8TA-8YZ   India, Rep. of
8ZA-8ZZ   Saudi Arabia, Kingd. of
9AA-9AZ   Croatia, Rep. of
9BA-9DZ   Iran, Islamic Rep. of
9EA-9FZ   Ethiopia
9GA-9GZ   Ghana
9HA-9HZ   Malta
9IA-9JZ   Zambia, Rep. of
9KA-9KZ   Kuwait, State of
9LA-9LZ   Sierra Leone
9MA-9MZ   Malaysia
9NA-9NZ   Nepal
9OA-9TZ   Congo, Dem. Rep. of
9UA-9UZ   Burundi, Rep. of
9VA-9VZ   Singapore, Rep. of
9WA-9WZ   Malaysia
9XA-9XZ   Rwandese Rep.
9YA-9ZZ   Trinidad and Tobago
`;
