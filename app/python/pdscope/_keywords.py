FitKeywords = GenerateKeywords = RaceKeywords = RecoverKeywords = RpcaKeywords = SolveKeywords = dict
