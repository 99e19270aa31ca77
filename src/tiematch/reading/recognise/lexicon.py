"""Words that headings and answers often use, as patterns over `headers.words`.

They are evidence, never the whole rule: a file that uses none of them is read by its structure, or
asked about. Besides English there is some French, German, Spanish, Italian, Portuguese and Dutch.
"""

from ..tables.numbers import ORDINALS

CHOICE = (
    r"choices?|preferences?|prefs?|options?|picks?|wish(?:es)?|priority|priorities|rank(?:s|ing|ed)?"
    r"|choix|voeux?|wahl|wunsch|wunsche|prio|prioritat|praferenz|opcion|eleccion|preferencia"
    r"|scelta|preferenza|opcao|escolha|keuze|voorkeur"
)
ORDINAL_WORDS = {word: number for number, word in enumerate(ORDINALS, 1)} | {
    word: number
    for number, forms in enumerate(
        (
            "top premier premiere erst erste erster primera primer prima primeira eerste",
            "deuxieme seconde zweit zweite zweiter segunda seconda tweede",
            "troisieme dritt dritte dritter tercera terza terceira derde",
            "quatrieme viert vierte vierter cuarta quarta vierde",
            "cinquieme funft funfte funfter quinta vijfde",
        ),
        1,
    )
    for word in forms.split()
}
RANK = r"rank(?:s|ed|ing|ings)?|order|position|rang|rangfolge|reihenfolge|classement|orden"
RANK += r"|ordre|classe[rz]|ordine|ordem|ordena|volgorde|rangschik"
ORDERED = RANK + r"|ordered|prioriti[sz]ed|sort(?:ed)?|seq|sequence|first to last|best first"
SCORE = r"scores?|scored|rate|rated|ratings?|points|utility|utilities|stars|bids?|punkte|bewertung"
REMARK = (
    r"why|reasons?|comments?|notes?|remarks?|explain|explanation|motivation|feedback|description"
    r"|abstract|kommentar|bemerkung|commentaires?|comentarios?"
)
CAPACITY = (
    r"capacity|capacities|caps?|quotas?|seats|places|slots|spots|spaces|positions|posts|vacancies"
    r"|openings|max|maximum|limit|upper|ub|intake|kapazitat|platze|maximal|capacite|effectif"
    r"|capacidad|plazas|cupos?|posti|capienza|vagas|capacidade|capaciteit|plaatsen|plekken"
)
HEADCOUNT = r"needed|wanted|size|headcount|(?:number|num|no|n) (?:of )?(?:students|people|members)"
HOW_MANY = (
    r"(?:number|no|nr|nombre|numero) (?:of|de|di) \w+|^(?:n|num|nb|anzahl|aantal) \w+|how many"
    r"|count|quantity|qty|size|headcount|needed|wanted|load|workload"
)
RUNS = r"sections|sessions|groups|classes|runs|copies|instances|offerings|repeats"
"""How many times a thing is offered."""
MINIMUM = r"min|minimum|lower|lb|least|minimal|mindestens|minimo"
COUNTING = (
    r"no|nr|nb|num|number|n|of|the|per|a|in|for|on|to|total|available|offered|allowed|open|free"
    r"|size|count|bound|load|class|how|many|can|you|take|is|your|s|de|anzahl|nombre|aantal"
)
PERSON = (
    r"students?|pupils?|applicants?|candidates?|residents?|doctors?|participants?|people|persons?"
    r"|members?|mentees?|mentors?|reviewers?|tutors?|tas?|interns?|campers?|kids?|child(?:ren)?"
    r"|teams?|groups?|employees?|volunteers?|agents?|left|schuler|teilnehmer|eleves?|etudiants?"
    r"|alumnos?|estudiantes?|studenti|alunos?|leerling(?:en)?"
)
PLACE = (
    r"projects?|labs?|topics?|courses?|schools?|hospitals?|programs?|programmes?|workshops?"
    r"|sessions?|activity|activities|electives?|seminars?|modules?|papers?|sites?|placements?"
    r"|company|companies|clubs?|right|projekte?|kurse?|thema|projets?|sujets?|proyectos?"
)
MEASURE = (
    r"years?|age|grades?|gpa|marks?|hours?|hrs|minutes|mins|credits?|ects|semester|term|level"
    r"|commute|distance|km|miles|salary|budget|cost|price|fee|rent|phone|telephone|mobile|zip"
    r"|postcode|room|floor|gender|sex|cohort|height|duration|days|weeks|average|jahr|jahrgang|klasse"
    r"|alter|annee|classe|edad|raum"
)
FORM_RECORD = (
    r"progress|finished|status|response (?:id|type)|(?:respondent|collector|submission) id"
    r"|ip ?address|latitude|longitude|distribution channel|user language|(?:start|modified) "
    r"(?:time|date)|total points|quiz feedback|external (?:data )?reference"
)
TIME = (
    r"time ?stamp|submitted|submission (?:time|date)|completion time|(?:end|recorded) date"
    r"|zeitstempel|horodateur|marca temporal|tijdstempel"
)
SENT = (
    r"time ?stamp|submitted|submission|completion|recorded|zeitstempel|horodateur|marca temporal"
    r"|tijdstempel"
)
PLANNED = (
    r"intended|planned|expected|preferred|desired|proposed|anticipated|estimated|earliest|due"
    r"|deadline|will|thesis|project|placement|internship|contract|course"
)
"""A date with one of these is an answer in the form, and not the form's own record."""
TOTAL = r"totals?|grand total|sum|average|mean|summe|gesamt"
NAME = r"name|nom|nombre|nome|naam|login|username|user"
FIRST_NAME = r"(?:first|given|fore) ?names?|given|first|vorname|prenom|voornaam"
LAST_NAME = r"(?:last|family|sur) ?names?|last|family|nachname|nom|apellidos?|cognome|achternaam"
IDENTITY = r"e ?mail|username|id|name|surname"
PERSONAL_NUMBER = (
    r"(?:student|pupil|matric\w*|roll|registration|candidate) (?:number|no|nr)|matrikel\w*"
)
SUPERVISOR = (
    r"(?:co ?)?supervisors?|lecturers?|advis[eo]rs?|professors?|faculty|staff|teachers?"
    r"|instructors?"
    r"|betreuer(?:in)?|dozent(?:in)?|encadrants?|begeleiders?|orientador|relatore"
)
CLOSING = (
    r"may close|can close|closable|optional|may be (?:closed|cancelled)|can be (?:closed|cancelled)"
)
MERIT = r"merit|seniority|lottery|priority"
GRADE = r"gpa|grades?|marks?|average|score|rank|points"
ON_RECORD = (
    r"current|previous|last year|assigned|allocated|allocation|result|home|former|contact|lead"
    r"|proposed|proposer|" + SUPERVISOR
)
IN_TIME = r"sessions?|periods?|days?|weeks?|rounds?|slots?|blocks?|terms?|semesters?|years?|shifts?"
FALLBACK = r"reserves?|back ?ups?|fall ?backs?|alternates?|alternatives?|ersatz"
LOAD = r"load|workload|total|" + CAPACITY
TURN = r"order|turn|queue|position|draw"
FRIEND = r"friends?|partners?|with|together|buddy|teammates?|freund(?:in)?|amie?|amig[oa]"
FAVOURITES = r"favou?rites?|preferred"
VETOES = r"veto(?:es|s|ed)?|avoid|exclude[ds]?|conflicts?|blacklist|refused?|rejects?|unacceptable"
CONDITION = (
    r"open to|eligible|eligibility|restricted to|restrictions?|only for|limited to|available to"
    r"|suitable for|offered to|requires?|required|requirements?|prerequisites?|allowed|accepts"
)
UNWANTED = r"avoid|veto(?:es|s|ed)?|not|don t|never|exclude|excluded|conflicts?|dislike|no"
ANY_FACT = "|".join((MEASURE, FORM_RECORD, REMARK, IDENTITY, TIME, CAPACITY, MINIMUM, GRADE, MERIT))

FILLER = "|".join((CHOICE, RANK, SCORE, CAPACITY, IDENTITY))
FILLER += r"|your|the|of|each|all|these|following|please|what|is|no|number|code|full|s|and|[0-9]+"
NOT_NOUNS = {
    *("left", "right", "sheet", "data", "agent", "address", "table", "response", "list"),
    *("first", "last", "given", "family", "login", "title", "recipient", "export", "form"),
}
NAME_OR_ID = (
    rf"nom|nombre|nome|naam|{FIRST_NAME}|{LAST_NAME}|(?:full|nick|display)name|alias?|pseudo"
    r"|(?:familien|benutzer|ruf|zu)?namen?|sobrenome|apelido|navn|namn|(?:for|efter|etter)na[vm]n"
    r"|(?:etu|suku)?nimi|imie|nazwisko|nazwa|jmeno|prijmeni|nev|nume|prenume|isim|soyad|nama"
    r"|имя|фамилия|фио|ονομα"
    r"|(?:net|user|u|uu|gu|s|empl)id|identifier|identifiant|identificador|identificativo|kennung"
    r"|matric|matricul[ae]|matricola|matrikel\w*|\w*nummer|numero|num|codigo|codice|dni|cpf|key"
    r"|index|details?|info(?:rmation)?|mail|courriel|correo|usuario|utilisateur|benutzer"
)
"""Each says what a column holds of an agent, and not what kind of agent it is."""
ISSUER = r"net|banner|campus|canvas|moodle|sis|lms|uni|university|unique|personal|national|anon\w*"
"""Before "id", each says where the id comes from."""

SCALE = (
    r"(?:extremely|very highly) \w+|love(?: it)?|eager|favou?rite|excellent|very high|must|top"
    r"|most",
    r"strongly (?:agree|prefer(?:red)?)|(?:very|highly) (?:interested|keen|good|much|preferred)"
    r"|(?:most|really) (?:preferred|want)|definitely(?: yes)?|high|great",
    r"yes|y|true|x|ja|oui|si|like(?: it)?|want|prefer(?:red)?|agree|interested|good|keen|willing"
    r"|available|checked|probably(?: yes)?",
    r"(?:somewhat|moderately|quite) (?:agree|interested)|medium|moderate",
    r"maybe|perhaps|ok|okay|fine|accept|acceptable|neutral|indifferent|if need(?:ed| be)"
    r"|if necessary|neither \w+ nor \w+|vielleicht|backup|reserve",
    r"slightly \w+|low|in a pinch|reluctant|last resort|rather not|least preferred",
    r"not (?:very |really )?interested|not at all \w+|(?:somewhat )?disagree|dislike|bad|poor"
    r"|probably not",
    r"strongly disagree|hate|very low",
    r"no|n|false|nein|non|never|cannot|can t|conflict|veto|unavailable|not available|unacceptable"
    r"|not willing|not acceptable|unchecked|no thanks|definitely not",
)
"""Answers from best to worst. The last line refuses the pair, and the two before it may."""
