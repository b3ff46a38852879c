// Rough signs of what a question is about. A miss costs little: --search names a provider outright.
import { terms } from "../../text/terms.js";

const SCHOLARSHIP = `paper study research literature meta-analysis peer-reviewed empirical evidence experiment
  hypothesis scientific efficacy randomized randomised clinical cohort placebo correlation prevalence mortality doi
  Studie Forschung étude recherche estudio investigación pesquisa ricerca исследование исследования 研究 論文 论文 연구`;

const PREPRINT_FIELDS = `arxiv preprint algorithm theorem conjecture neural LLM LLMs pretraining fine-tuning embedding
  retrieval-augmented machine-learning deep-learning reinforcement-learning language-model state-of-the-art quantum
  qubit superconductor cosmology exoplanet neutrino gravitational dark-matter cryptography`;

const MEDICINE = `medical medicine clinical patient disease syndrome disorder symptom diagnosis therapy treatment drug
  dose dosage medication vaccine vaccination infection antibiotic cancer tumour tumor diabetes hypertension obesity
  cardiovascular stroke dementia Alzheimer asthma surgery pregnancy placebo epidemiology mortality gene genome protein
  side-effect blood-pressure cholesterol statin supplement nutrition PubMed Krankheit Therapie maladie enfermedad doença`;

function mentions(question: string, cues: string): boolean {
  const asked = ` ${terms(question).join(" ")} `;
  return cues.split(/\s+/).some((cue) => asked.includes(` ${terms(cue).join(" ")} `));
}

/** Whether the question is in a field that publishes on arXiv. */
export function suitsPreprints(question: string): boolean {
  return mentions(question, PREPRINT_FIELDS);
}

export function isMedical(question: string): boolean {
  return mentions(question, MEDICINE);
}

export function isScholarly(question: string): boolean {
  return mentions(question, SCHOLARSHIP) || suitsPreprints(question);
}
