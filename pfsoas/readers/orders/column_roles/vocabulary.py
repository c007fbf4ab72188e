"""The words of headers, in English, German, French, Spanish, Polish and Chinese (simplified and traditional).

Terms are separated by spaces, with `_` inside a term of several words. Case, accents and FILLERS do not count.
"""

# Words that do not change what a header names.
FILLERS = """
name nom nombre nazwa of the in en de del du des la le d l der w na per pro par por je a n net netto neto"""
# Words that make a header a number or a code, and otherwise count as FILLERS.
CODES = "id ids no nr nro num numer number nummer numero code kod codigo ref index idx"
CHINESE_FILLERS = "编号 編號 编码 編碼 名称 名稱 代码 代碼 代号 代號 号码 號碼 号 號 名"

# The whole header, fillers and units aside.
WHOLE = {
    "order": """
        order orders job jobs lot lots batch task tasks wo po so work_order production_order sales_order shop_order
        customer_order manufacturing_order purchase_order workpiece ticket mo prod_order jobnum ordernum workorder
        auftrag auftrage auftraege auftragsnummer auftragsnr auftrags fertigungsauftrag kundenauftrag bestellung
        bestellnummer los losnummer charge chargennummer fa fauf betriebsauftrag produktionsauftrag
        commande commandes ordre ordre_de_fabrication travail travaux tache taches
        pedido pedidos orden ordenes orden_de_trabajo orden_de_produccion orden_de_fabricacion trabajo trabajos tarea
        tareas lote lotes tarefa ot
        zlecenie zlecenia zlecenie_produkcyjne zamowienie zamowienia zadanie zadania partia partii zp
        订单 訂單 工单 工單 工件 作业 作業 任务 任務 批次 批 单 單 生产订单 生產訂單 销售订单 銷售訂單 製令 工作
        製令單 制令单 生产工单 生產工單 工令 派工单 派工單 合同""",
    "product": """
        product products item items part parts article sku material model
        produkt artikel artikelnummer artikelnr teil teilenummer bauteil materialnummer sachnummer
        produit piece reference producto articulo pieza referencia modelo
        produktu wyrob wyrobu czesc czesci detal artykul indeks
        产品 產品 物料 零件 品 料 型 产品型 產品型""",
    "quantity": """
        quantity qty qnty pieces pcs units demand count amount_ordered lot_size batch_size order_size
        menge stuck stueck stuckzahl stueckzahl stk anzahl losgrosse losgroesse auftragsmenge bestellmenge
        quantite qte cantidad cant unidades piezas demanda ilosc sztuk szt liczba_sztuk 件数 件數 批量
        sheets pallets boxes cartons paletten palettes cajas palety""",
    "base_quantity": "base_quantity base_qty basismenge quantite_de_base cantidad_base ilosc_bazowa 基本数量 基本數量",
    "machine_name": """
        machine machines resource work_center work_centre workstation station equipment
        maschine maschinen maschinennummer arbeitsplatz anlage ressource poste poste_de_charge poste_de_travail
        maquina maquinas recurso estacion equipo centro_de_trabajo maszyna maszyny stanowisko gniazdo
        机器 機器 设备 設備 机台 機台 机床 機床 工作中心 工位 工作站 加工机器 加工设备
        work_ctr wc mc arbpl centro_de_costo centre_de_charge stanowisko_robocze""",
    "step": """
        step steps stage stages operation operations op process sequence seq position pos phase operation_sequence
        op_seq operation_order stage_order step_order route_order machine_order routing_step
        vorgang vorgangsnummer arbeitsgang arbeitsschritt schritt stufe reihenfolge prozess etape sequence_operation
        etapa etapas operacion paso secuencia proceso fase orden_etapa orden_operacion operacja operacji etap krok
        kolejnosc 工序 阶段 階段 步骤 步驟 顺序 順序 工步 製程 工序顺序 工序順序""",
    "time": """
        time times duration p pj pt pij te tj processing processing_time processing_times process_time proc_time
        run_time
        runtime operation_time op_time cycle_time machine_time machining_time production_time standard_time unit_time
        zeit dauer bearbeitungszeit bearbeitungsdauer laufzeit stuckzeit stueckzeit taktzeit vorgabezeit prozesszeit
        temps duree temps_de_traitement temps_operatoire temps_de_cycle temps_unitaire duree_operatoire
        tiempo duracion tiempo_de_proceso tiempo_de_procesamiento tiempo_de_ciclo tiempo_unitario tempo
        czas czas_trwania czas_obrobki czas_operacji czas_wykonania czas_jednostkowy
        时间 時間 工时 工時 加工时间 加工時間 处理时间 處理時間 时长 時長 加工时长 单件工时
        單件工時 标准工时 標準工時""",
    "revenue": """
        value order_value net_value sales amount income profit price total_price total_value total_amount turnover
        ext_price extended_price line_total order_total sales_value utilidad montant_ht total_ht ca_ht
        wert auftragswert nettowert preis gesamtpreis betrag ertrag gewinn valeur montant prix ca prix_total
        valor importe precio precio_total monto beneficio ganancia venta wartosc wartosc_zamowienia wartosc_zlecenia
        cena kwota zysk 价格 價格 总价 總價 价值 價值 利润 利潤 售价 售價""",
    "release": """
        release released r rj ri ready arrival available earliest start_date available_from
        freigabe verfugbar_ab starttermin disponibilite arrivee llegada liberacion disponible dostepnosc gotowosc""",
    "due": """
        dd dj di ship_by delivery promised ship_date required_date required_by need_date needed_by target_date
        requested_date eckendtermin eckende bedarfstermin kundentermin solltermin date_souhaitee date_de_besoin
        termin delai livraison entrega plazo dostawa 期限""",
    "setup": "tpz tr",
    "deadline": "latest frist 最晚 最迟 最遲",
    "energy_factor": "energy_factor",
    "family": """
        group type category class color colour product_type job_type order_type part_type product_group setup_group
        gruppe typ art farbe produktgruppe warengruppe rustgruppe kategorie groupe categorie couleur grupo tipo
        categoria grupa rodzaj kategoria kolor 类型 類型 类别 類別 族 系列 颜色 顏色 产品类型
        產品類型 产品类别 產品類別""",
    "required": """
        required mandatory must firm must_accept pflicht muss verbindlich pflichtauftrag obligatoire ferme obligatorio
        obligatoria wymagane obowiazkowe 必须 必須 必接 必选 必選 是否必须 是否必須 是否必接""",
    "counter": """
        lp lfd lfd_nr laufende row line s_no sl_no sr_no serial zeile ligne fila unnamed unnamed_0 序 行 项次 項次
        sn so_line order_line""",
    "ignore": """
        w wj wi wt rev revision version plz zip prio size length width height depth thickness diameter volume area
        temperature speed rank score slack
        start end finish begin date day week month year shift unit uom seed instance scenario margin rate load stock
        datum tag woche kw ende beginn einheit lange breite hohe dicke jour semaine debut fin unite fecha dia semana
        inicio unidad data tydzien koniec jednostka 日期 单位 單位 长度 長度 宽度 寬度 厚度""",
}

# Anywhere in the header. The first that fits wins, so the narrower come first.
WITHIN = {
    "penalty_per_hour": """
        penalty penalties late_fee tardiness_cost lateness_cost delay_cost strafe vertragsstrafe konventionalstrafe
        verzugskosten verzugsstrafe strafkosten ponale penalite penalites penalizacion penalidad multa kara kary
        罚 罰 违约金 違約金""",
    "energy_factor": """
        energy_factor power_multiplier energiefaktor facteur_energie facteur_d_energie facteur_energetique
        factor_de_energia factor_energetico wspolczynnik_energii 能耗系数 能耗係數 能耗因子""",
    "unit_price": """
        unit_price unit_revenue price_each stuckpreis stueckpreis einzelpreis prix_unitaire precio_unitario
        cena_jednostkowa 单价 單價""",
    "deadline": """
        deadline deadlines latest_date latest_delivery latest_finish latest_completion latest_due hard_due cancel_date
        endtermin spatester spaetester spatestens date_limite date_butoir fecha_limite plazo_maximo ostateczny
        nieprzekraczalny 截止 最后期限 最後期限 最晚 最迟 最遲""",
    "release": """
        release_date release_dates release_time releasedate releasetime ready_time ready_date arrival_time arrival_date
        earliest_start available_time freigabedatum freigabetermin fruhester fruehester date_de_disponibilite
        date_d_arrivee au_plus_tot fecha_de_liberacion fecha_de_llegada tiempo_de_llegada fecha_de_disponibilidad
        data_dostepnosci czas_dostepnosci czas_przybycia najwczesniejszy 释放 釋放 到达 到達 最早 投放 下达 下達""",
    "due": """
        due duedate duedates duetime delivery_date delivery_time promise_date promised_date liefertermin lieferdatum
        fallig faellig falligkeit faelligkeit falligkeitsdatum faelligkeitsdatum wunschtermin fertigstellungstermin
        echeance date_de_livraison date_livraison fecha_de_entrega fecha_entrega plazo_de_entrega tiempo_de_entrega
        de_entrega f_entrega compromiso promised 预交 預交 需求日期
        vencimiento termin_realizacji termin_dostawy termin_wykonania data_dostawy data_realizacji
        交期 交货 交貨 交付 到期""",
    "revenue": """
        revenue revenues umsatz erlos erloes revenu revenus recette chiffre_d_affaires ingreso ingresos przychod
        przychody 收入 收益 金额 金額 营收 營收 销售额 銷售額""",
    "family": "family familie produktfamilie rustfamilie famille familia rodzina 产品族 產品族 家族",
    "quantity": """
        quantity qty menge vorgangsmenge sollmenge planmenge gesamtmenge restmenge quantite qte cantidad ilosc
        数量 數量 产量 產量""",
    "setup": """
        setup set_up changeover rusten rustzeit ruestzeit reglage tiempo_de_preparacion przezbrojenie przezbrojenia
        准备时间 準備時間 换型 換型 换模 換模 换线 換線""",
    "ignore": """
        priority weight weights importance urgency cost costs energy kwh kw power consumption emission co2 kg capacity
        customer client status comment comments note notes remark remarks description operator makespan completion
        tardiness lateness earliness waiting idle lead_time flow_time start_time end_time finish_time order_date
        efficiency utilization utilisation availability percent discount late days_left hours_left remaining overdue
        hourly
        prioritat prioritaet gewicht gewichtung kosten energie leistung kunde kundennummer bemerkung bemerkungen
        kommentar beschreibung bezeichnung kapazitat durchlaufzeit auftragsdatum bestelldatum
        priorite poids cout puissance remarque commentaire designation capacite
        prioridad peso costo coste energia potencia cliente estado observaciones descripcion capacidad
        priorytet waga koszt moc klient uwagi opis
        优先 優先 权重 權重 重量 成本 能耗 功率 客户 客戶 备注 備註 状态 狀態 描述 说明 說明 开始
        開始 结束 結束 完工 下单 下單""",
}

TOTALS = """
total totals sum subtotal grand_total average avg toplam totale totaal summe gesamt gesamtsumme gesamtzeit gesamtdauer
zwischensumme insgesamt mittelwert durchschnitt totaux somme sous_total moyenne totales suma promedio razem
ogolem lacznie laczny srednia 合计 合計 总计 總計 小计 小計 总和 總和 总时间 總時間 总工时 總工時 总加工 總加工 平均"""
PRICES = "price preis prix precio cena 价格 價格 售价 售價"
# The lines of one order.
LINES = "pos position line item so_line order_line zeile ligne linea posicion pozycja poz 项次 項次 行"
# Usually no machine, but a step of the work may be called so.
ALSO_WORK = "finish setup set_up colour color farbe couleur load line delivery"
# 'Task 1' is an order, unless it stands beside 'Job'.
TASKS = "task tasks tache taches tarea tareas zadanie zadania 任务 任務"
WEEKS = "week wk kw woche kalenderwoche semaine semana tydzien 周 週"
# Only below the orders, since one might be called so.
STATISTICS = "min max minimum maximum mean median media"

# With a number, as in M1 or 'Job 7', these name a machine or an order.
MACHINE_STEMS = "m mc mch mach maq ms st ws wc"
ORDER_STEMS = "j ord"

# The beginnings of words for kinds of work, which mark a machine among doubtful columns.
WORK = """
cut saw drill mill turning lathe grind weld paint coat assembl pack inspect test wash clean dry oven furnace press
polish print mix fill heat cool cast mold mould bend stamp punch laser cnc finishing sanding sew dye check qc mark
sage bohr fras dreh schleif schweiss lackier montage verpack pruf ofen coup decoup perc soud peint emball four usin
scie sciage tourn pliage fraisage costur empaqu fresa giec zuschnitt kanten biege stanz
cort taladr sold pint ensambl empaq envas horno prensa torno ciec wierc frez tocz spaw malow montaz pakow szlif
切 钻 鑽 铣 銑 车削 車削 磨 焊 喷 噴 装配 裝配 组装 組裝 包装 包裝 检 檢 冲压 沖壓 清洗 热处理 熱處理"""

PIECES = "piece pieces pc pcs unit units item part ea stuck stueck stk unite pieza pza unidad ud szt sztuke sztuka"
PER_PIECE = """
each unit_time cycle_time stuckzeit stueckzeit stuckzeiten taktzeit unitaire temps_de_cycle unitario tiempo_de_ciclo
jednostkowy te tj 单件 單件 每件 每个 每個"""
BATCHES = "batch lot order job load los charge auftrag commande lote pedido partie zlecenie"
DAYS = "days day tage tagen jours dias dni 天"
# Money in thousands and the like.
SCALES = {
    r"\bk ?(?:eur|usd|gbp|chf|pln)\b|\bk ?[€$£]|[€$£] ?k\b|\bt(?:eur\b|€)|\b(?:tsd|tys|thousands?|milliers|miles)\b"
    r"|(?<![\d,.])000s?\b|千元|仟元": 1e3,
    "万|萬": 1e4,
    r"\bm ?[€$£]|\b(?:mio|mln|millions?|millones)\b": 1e6,
}
UNIT_LABELS = (
    "unit units time_unit einheit zeiteinheit unite unite_de_temps unidad unidad_de_tiempo jednostka 单位 單位"
)
