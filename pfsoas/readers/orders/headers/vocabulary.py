"""The words of headers, in English, German, French, Spanish, Polish and Chinese (simplified and traditional).

Terms are separated by spaces, with `_` inside a term of several words. Case, accents and FILLERS do not count.
The words for the clean form's own columns are declared with those columns, in `draft/columns.py`.
"""

from pfsoas.draft.columns import ORDER_TEXTS, ORDERS

# Words that do not change what a header names.
FILLERS = """
name nom nombre nazwa of the in en de del du des la le d l der w na per pro par por je a n net netto neto"""
# Words that make a header a number or a code, and otherwise count as FILLERS.
CODES = "id ids no nr nro num numer number nummer numero code kod codigo ref index idx"
CHINESE_FILLERS = "编号 編號 编码 編碼 名称 名稱 代码 代碼 代号 代號 号码 號碼 号 號 名"

# The whole header, fillers and units aside.
WHOLE = {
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
        auflage sollstuckzahl planstuckzahl fertigungsmenge produktionsmenge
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
    "setup": "tpz tr",
    "counter": """
        lp lfd lfd_nr laufende row line s_no sl_no sr_no serial zeile ligne fila unnamed unnamed_0 序 行 项次 項次
        sn so_line order_line""",
    "ignore": """
        w wj wi wt rev revision version plz zip prio size length width height depth thickness diameter volume area
        temperature speed rank score slack
        start end finish begin date day week month year shift unit uom seed instance scenario margin rate load stock
        datum tag woche kw ende beginn einheit lange breite hohe dicke jour semaine debut fin unite fecha dia semana
        inicio unidad data tydzien koniec jednostka 日期 单位 單位 长度 長度 宽度 寬度 厚度""",
} | {name: f"{name} {column.synonyms}" for name, column in ORDERS.columns.items() if name not in ORDER_TEXTS}
# These say nothing about a table's layout or times. `order_texts.py` takes them from the columns that are not used.
CUSTOMERS, REMARKS = (f"{name} {ORDERS.columns[name].synonyms}" for name in ("customer", "remarks"))
WHOLE["ignore"] += f" {CUSTOMERS} {REMARKS}"
DESCRIPTIONS = """
description desc descr product_description item_description part_description material_description article_description
product_desc item_desc part_desc material_text short_text
bezeichnung benennung beschreibung artikelbezeichnung artikelbeschreibung artikeltext artikelname produktbezeichnung
produktbeschreibung produktname teilebezeichnung materialbezeichnung materialkurztext kurztext
designation libelle designation_article designation_produit libelle_article libelle_produit description_article
description_produit descripcion denominacion descripcion_producto descripcion_articulo
opis opis_produktu opis_wyrobu opis_towaru nazwa_towaru
描述 品名 规格 規格 规格型号 規格型號 品名规格 品名規格 产品描述 產品描述 物料描述"""
TEXTS = " ".join((WHOLE["product"], DESCRIPTIONS, CUSTOMERS, REMARKS))
# A word of a longer header, as in 'Planner notes'. 'Note' alone is not, since a delivery note is a document.
REMARK_WORDS = """
notes remark remarks comment comments instructions bemerkung bemerkungen hinweis hinweise kommentar remarques
commentaire commentaires observations observaciones comentarios uwagi"""
# Outside the clean form, a bare 'Cost' may be any cost, or that of one piece.
WHOLE["cost"] = ORDERS.columns["cost"].synonyms
# And there 'Promised' is the due date. Taken as a promise, it would make the plan accept every order.
del WHOLE["promised"]

# Anywhere in the header.
KEYWORDS = {
    "cost": """
        material_cost material_costs materials_cost mat_cost matl_cost cost_of_material cost_of_materials material_price
        material_value material_unit_cost materialkosten materialpreis materialwert materialeinsatz materialstuckkosten
        mat_kosten kosten_material cout_matiere cout_matieres couts_matiere cout_de_la_matiere cout_des_matieres
        prix_matiere costo_material coste_material costo_de_material coste_de_material costo_del_material
        coste_del_material costo_de_materiales coste_de_materiales coste_materiales costo_materiales
        costo_de_materia_prima koszt_materialu koszt_materialow koszty_materialowe koszt_materialowy koszt_surowca
        材料成本 材料费 材料費 物料成本 原料成本 材料单价 材料單價 材料金额""",
    "unit_price": """
        unit_price unit_revenue price_each stuckpreis stueckpreis einzelpreis prix_unitaire precio_unitario
        cena_jednostkowa 单价 單價""",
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
} | {name: column.keywords for name, column in ORDERS.columns.items() if column.keywords}
# The first meaning that fits wins. These have words that also occur in other headers, so they are tried last.
BROAD = ("unit_price", "deadline", "release", "due", "revenue", "family", "quantity", "setup", "ignore")
WITHIN = {name: KEYWORDS[name] for name in (*(name for name in KEYWORDS if name not in BROAD), *BROAD)}

TOTALS = """
total totals sum subtotal grand_total average avg toplam totale totaal summe gesamt gesamtsumme gesamtzeit gesamtdauer
zwischensumme insgesamt mittelwert durchschnitt totaux somme sous_total moyenne totales suma promedio razem
ogolem lacznie laczny srednia 合计 合計 总计 總計 小计 小計 总和 總和 总时间 總時間 总工时 總工時 总加工 總加工 平均"""
MATERIALS = "material materials matiere materiales materialy 材料 物料"
PRICES = """
price selling_price sales_price preis nettopreis verkaufspreis vk_preis prix prix_de_vente precio precio_de_venta cena
cena_sprzedazy 价格 價格 售价 售價"""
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
laminat guillotin
deburr anodi galvani extru harden anneal quench solder rivet broach hobb honing lapping blast shear curing bake baking
harte entgrat beschicht pulver reinig wasch trockn ebavur lavage sechage cuisson controle lavado secado doblad plegad
rectific mecaniz inyecc hartow lakier mycie suszen kontrola 下料 折弯 折彎 注塑 涂装 塗裝 电镀 電鍍 抛光 烘 测试 測試
切 钻 鑽 铣 銑 车削 車削 磨 焊 喷 噴 装配 裝配 组装 組裝 包装 包裝 检 檢 冲压 沖壓 清洗 热处理 熱處理"""

PER_PIECE = """
节拍 節拍 takt zykluszeit czas_cyklu
each unit_time cycle_time stuckzeit stueckzeit stuckzeiten taktzeit unitaire temps_de_cycle unitario tiempo_de_ciclo
jednostkowy te tj 单件 單件 每件 每个 每個"""
DAYS = "days day tage tagen jours dias dni 天"
# Money in thousands and the like.
SCALES = {
    r"\bk ?(?:eur|usd|gbp|chf|pln)\b|\bk ?[€$£]|[€$£] ?k\b|\bt(?:eur\b|€)|\b(?:tsd|tys|thousands?|milliers|miles)\b"
    r"|(?<![\d,.])000s?\b|千元|仟元": 1e3,
    "万|萬": 1e4,
    r"[(\[ ](?:ct|cts|cents?)\b": 1e-2,
    r"\bm ?[€$£]|\b(?:mio|mln|millions?|millones)\b": 1e6,
}
UNIT_LABELS = (
    "unit units time_unit einheit zeiteinheit unite unite_de_temps unidad unidad_de_tiempo jednostka 单位 單位"
)

# Whole headers that describe machines. No word is a filler here: 'No. of machines' is not 'Machine no.'.
MACHINE_COUNTS = """
nr_of_machines num_machines n_machines of_machines qty_of_machines machine_count
machines_count machine_qty machine_quantity parallel_machines identical_machines
machines_available available_machines number_of_stations number_of_resources
maschinenanzahl maschinenzahl parallele_maschinen
nb_machines nb_de_machines machines_paralleles cantidad_de_maquinas
n_de_maquinas maquinas_en_paralelo liczba_maszyn ilosc_maszyn
机器数 機器數 机器数量 機器數量 设备数 設備數 设备数量 設備數量 设备台数 機台數 机台数 台数 台數 并行机数量"""
# These are counts only where nothing but machines can be meant.
MACHINES_PLURAL = "machines maschinen maquinas parallel"
COUNTS = "count qty quantity number units anzahl nombre quantite cantidad liczba ilosc 数量 數量"
WORK_CENTRES = """
stage work_center work_centre workcenter workcentre work_ctr wc machine_group machine_type resource_group machine_pool
department arbeitsplatz arbeitsplatzgruppe maschinengruppe maschinentyp stufe abteilung poste_de_charge centre_de_charge
groupe_de_machines atelier centro_de_trabajo grupo_de_maquinas etapa gniazdo grupa_maszyn etap
工作中心 设备组 設備組 设备类型 設備類型 阶段 階段"""
ALTERNATIVES = """
alternative_machine alternative_machines alternate_machine alt_machine backup_machine alternative_work_centre
alternative_work_center alternative_resource ausweichmaschine alternativmaschine ausweicharbeitsplatz
machine_alternative maquina_alternativa maszyna_alternatywna 替代设备 替代設備 备选设备 備選設備"""
SPEEDS = """
speed speed_factor relative_speed geschwindigkeit geschwindigkeitsfaktor leistungsgrad vitesse velocidad predkosc
速度 速度系数"""
IDLE = "idle standby leerlauf veille vacio reposo jalowy 空载 空載 待机 待機"
